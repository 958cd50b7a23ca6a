"""From what a teacher downloaded to something that can be run.

`uploads` reads the files of a folder or a zip, and `exports` sorts them by student. `entries` picks
the file to run among a student's, `notebooks` makes a notebook one, and `languages` compiles it.
"""
