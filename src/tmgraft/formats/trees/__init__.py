"""Parse trees and treebanks."""
