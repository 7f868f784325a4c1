"""The methods section of a paper, from what a study recorded.

``of_scan``, ``of_prevalence`` and ``of_run`` each fill a ``Part``, with the sentences of the
modules that are named after its sections. ``paper`` puts parts together, for ``markdown`` or
``latex`` to write.
"""
