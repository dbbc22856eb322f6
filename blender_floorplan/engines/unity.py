"""Unity knows no names for colliders, so its export comes with an editor script that does."""

from pathlib import Path

from solver_core.runtime.writing import write_text

SCRIPT_NAME = "FloorplanImporter.cs"
SCRIPT = """\
// Turns the collision meshes of a Floorplan export into colliders. One copy serves a whole project.
using UnityEditor;
using UnityEngine;

public class FloorplanImporter : AssetPostprocessor
{
    void OnPostprocessModel(GameObject model)
    {
        foreach (var filter in model.GetComponentsInChildren<MeshFilter>(true))
        {
            var node = filter.gameObject;
            if (!node.name.EndsWith("_ConvexCollider"))
                continue;
            var collider = node.AddComponent<MeshCollider>();
            collider.sharedMesh = filter.sharedMesh;
            collider.convex = true;
            Object.DestroyImmediate(node.GetComponent<MeshRenderer>());
            Object.DestroyImmediate(filter);
        }
    }
}
"""


def write_importer(folder: Path) -> None:
    """Into `Editor` in the model's folder, unless the project has it already: a second copy would not compile."""
    folder = folder.absolute()
    assets = [one for one in (folder, *folder.parents) if one.name == "Assets"]
    script = folder / "Editor" / SCRIPT_NAME
    if not script.exists() and not (assets and any(assets[-1].rglob(SCRIPT_NAME))):
        write_text(script, SCRIPT)
