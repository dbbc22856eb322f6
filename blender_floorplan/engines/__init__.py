"""Export for game engines. `targets` says what each expects, and does not import bpy."""
