"""The guesser, for whatever no profile has stated."""
