"""Files: edge lists on the way in, and saved graphs."""
