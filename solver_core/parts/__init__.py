"""What follows from a plan without any choice: its walls, door leaves, flights of stairs and open floors."""
