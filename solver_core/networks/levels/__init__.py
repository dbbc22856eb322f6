"""Game levels: templates tile the floors, and doors join the rooms in a line, a tree or a loop."""
