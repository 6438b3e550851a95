"""Child processes, for work whose memory or time can't be bounded from inside.

Start at `pool.py` and `child.py`, which are the parent's side. `inside.py` is the child's.
"""
