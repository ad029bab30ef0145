"""What a scene writes for each frame. The client and the workers number the File Output nodes' files alike."""

import collections

import bpy

_EXTENSIONS = {
    "CINEON": "cin",
    "IRIS": "rgb",
    "JPEG": "jpg",
    "JPEG2000": "jp2",
    "OPEN_EXR": "exr",
    "OPEN_EXR_MULTILAYER": "exr",
    "TARGA": "tga",
    "TARGA_RAW": "tga",
    "TIFF": "tif",
}

# A node that writes all its inputs into one multilayer file has no slot.
FileOutput = collections.namedtuple("FileOutput", "node slot format")


def version():
    return ".".join(map(str, bpy.app.version))


def can_denoise():
    import _cycles

    return bool(_cycles.with_openimagedenoise)


def extension(image_format):
    name = image_format.file_format
    return _EXTENSIONS.get(name, name.lower())


def compositor_nodes(scene):
    """Those that are not muted, also inside groups."""
    tree = getattr(scene, "compositing_node_group", None)
    if tree is None and hasattr(scene, "node_tree") and scene.use_nodes:
        tree = scene.node_tree
    trees = [tree] if tree and scene.render.use_compositing else []
    for tree in trees:
        for node in sorted(tree.nodes, key=lambda node: node.name):
            if not node.mute:
                yield node
                if node.type == "GROUP" and node.node_tree not in trees + [None]:
                    trees.append(node.node_tree)


def file_output_nodes(scene):
    return [node for node in compositor_nodes(scene) if node.type == "OUTPUT_FILE"]


def file_outputs(scene):
    for node in file_output_nodes(scene):
        if not hasattr(node, "file_slots"):
            raise RuntimeError(
                f"File Output nodes are not supported in Blender {version()}"
            )
        if node.format.file_format == "OPEN_EXR_MULTILAYER":
            if any(map(_is_fed, node.inputs)):
                yield FileOutput(node, None, node.format)
            continue
        for socket, slot in zip(node.inputs, node.file_slots):
            if _is_fed(socket):
                yield FileOutput(
                    node, slot, node.format if slot.use_node_format else slot.format
                )


def _is_fed(socket):
    return any(not link.is_muted and link.from_socket.enabled for link in socket.links)
