"""The board for people: `plyout-play`, in a browser or a terminal."""
