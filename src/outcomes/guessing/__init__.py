"""Works out how to read files, and proposes it once as settings that a person can check.

The reader itself never guesses, so no upgrade can change what these lines mean.
"""
