"""The compiler of the hot loops, its cache, and the containers that compiled code shares."""
