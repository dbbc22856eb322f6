"""Unity knows no names for colliders, so its export comes with an editor script that does."""

from solver_core.for_blender.files import Delivery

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


def add_importer(delivery: Delivery) -> None:
    """Add the script in `Editor`, unless the project has one of its name already: a second copy would not compile."""
    folder = delivery.folder.absolute()
    assets = [one for one in (folder, *folder.parents) if one.name == "Assets"]
    script = folder / "Editor" / SCRIPT_NAME
    if not script.exists() and not (assets and any(assets[-1].rglob(SCRIPT_NAME))):
        delivery.add(f"Editor/{SCRIPT_NAME}", SCRIPT)
