"""A judgement of the whole message, learned from the user's own examples.

    features   what is counted in a text
    windows    the sum of the features' weights over the worst stretch of a text
    words      the starter words, whose hits are features too
    model      the weights, and their file
    assessing  from a model and a text to a `Risk`
    training   from examples to a model; only this needs scikit-learn
    public     `Classifier`

`features` and `windows` have twins in `engine/c/model/`. Stored classifiers rest on what they compute, so a change to
either, or to the numbering of sounds, needs a new format version.
"""
