"""How many words of a test set come out untranslated: they stand in the output, and not in the reference.

python benchmarks/untranslated.py SOURCE REFERENCE OUTPUT...
"""

import argparse
import re
from pathlib import Path

from quality import lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    paths = parser.parse_args().files
    sources, references, *outputs = ([re.findall(r"[^\W\d]+", line.lower()) for line in lines(path)] for path in paths)
    for path, own in zip(paths[2:], outputs, strict=True):
        rows = zip(sources, references, own, strict=True)
        left = sum(word in output and word not in reference for source, reference, output in rows for word in source)
        print(f"{path.name}: {left} of {sum(map(len, sources))}")


if __name__ == "__main__":
    main()
