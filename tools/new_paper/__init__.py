"""``make paper``: write a new paper that works at once, around a tiny made-up example.

Each folder of ``templates`` mirrors the project, with ID and MODEL in place of the names:
``paper`` is for every paper, ``studied`` for one on a model, and ``model`` for a new model.
``examples`` has the inputs, the example and the method, in a folder for each kind of paper.
"""
