"""Why a core has no trace, in a few lines that a person can follow.

An argument picks a step `t`, and collects claims about the steps around it until they contradict
each other. Claims are guessed from the shape of the members, and kept only if the engine proves
them. `reason` is the way in.
"""
