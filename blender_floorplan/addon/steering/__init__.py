"""The Edit tool and the fields of the selection, which turn the mouse and the sidebar into edits of the plan."""
