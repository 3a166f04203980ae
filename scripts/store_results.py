"""Remake the studies that lessons 07 and 09 load: python scripts/store_results.py [paper] [bias] [bbob]"""

import sys

from ihaohho_nb.course.stored import RECIPES, store

if __name__ == "__main__":
    for name in sys.argv[1:] or RECIPES:
        store(name, RECIPES[name](jobs=-1))
