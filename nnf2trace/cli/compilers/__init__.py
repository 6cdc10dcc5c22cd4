"""The programs that `stand-ins` writes: other compilers' flags and lines, around a verified DAG."""
