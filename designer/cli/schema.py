"""pile-designer schema"""

import json

import designer
from designer.cli.output import printing


def command() -> None:
    """Print the JSON Schema of the project file, for editors."""

    with printing():
        print(json.dumps(designer.project_schema(), indent=2))
