"""The one exception that stands for a mistake the user can mend."""


class UserError(ValueError):
    """Bad input or configuration. The message names the cause and the remedy.

    Messages reach MLflow as the reason of a failed run, so they never quote a document's text.
    """
