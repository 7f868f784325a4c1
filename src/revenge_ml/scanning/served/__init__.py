"""A language model behind OpenAI's chat interface, as the judge. docs/scan.md describes it."""
