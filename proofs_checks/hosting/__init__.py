"""Users' code in another process, with limits. The audit, the verifier and the grader all use this.

One of the `hosts` is asked something, and gives a `Response`: a value, or the mishap that came
instead. A function lives in a worker process, where a `loader` finds it and `guest` runs beside
it. A program is started for each question. The `meter` holds both to the same limits.

This contains accidents and the obvious short cut. It is no sandbox.

Nothing is imported here, because each worker process loads this package and must start quickly.
"""
