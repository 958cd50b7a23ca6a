"""A regular package, or one named ``tests`` that a peer library installs would hide this one."""
