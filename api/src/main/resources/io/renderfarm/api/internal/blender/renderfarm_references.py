"""Lists the places at which a scene names a file.

bpy.utils.blend_paths would not do: it cannot change a path, lists what no frame shows, and leaves out most caches.
"""

import collections
import dataclasses
import os

import bpy

FILE, SEQUENCE, TILES, FOLDER = range(4)


@dataclasses.dataclass
class Reference:
    title: str
    path: str
    # What holds the path, and under which name. Blender works some paths out by itself.
    owner: object = None
    attribute: str = ""
    kind: int = FILE
    # The library in which a relative path was written.
    library: object = None
    # The tiles, or those frames of a sequence that must exist.
    numbers: tuple = ()

    def blend_file(self):
        return self.library.filepath if self.library else bpy.data.filepath

    def point_to(self, path):
        """Returns whether Blender would have looked elsewhere."""
        own = bpy.path.abspath(self.path.replace("\\", "/"), library=self.library)
        if self.owner is None or os.path.normpath(own) == path:
            return False
        # A strip holds only its folder.
        held = os.path.dirname(path) + "/" if self.attribute == "directory" else path
        setattr(self.owner, self.attribute, held)
        return True


def used_by(scene):
    """The data that the scene leads to, but for what only the editors show."""
    uses = collections.defaultdict(list)
    for data, users in bpy.data.user_map().items():
        for user in users:
            uses[user].append(data)
    used, waiting = {scene}, [scene]
    while waiting:
        user = waiting.pop()
        for data in uses[user]:
            if data not in used and not _is_for_editors(user, data):
                used.add(data)
                waiting.append(data)
    return sorted(used, key=lambda data: data.name_full)


def _is_for_editors(user, data):
    if isinstance(user, bpy.types.Camera):
        return isinstance(data, (bpy.types.Image, bpy.types.MovieClip))
    if isinstance(user, bpy.types.Object) and user.type == "EMPTY":
        return data == user.data
    return isinstance(data, bpy.types.Brush)


def nodes(used):
    for data in used:
        is_tree = isinstance(data, bpy.types.NodeTree)
        tree = data if is_tree else getattr(data, "node_tree", None)
        yield from tree.nodes if tree else ()


def point_caches(used):
    """Each simulation that keeps a point cache, as the words for it and that cache."""
    for data in used:
        world = getattr(data, "rigidbody_world", None)
        if world and world.enabled and world.collection and world.collection.objects:
            yield "the rigid bodies", world.point_cache
        for modifier in _rendered_modifiers(data):
            title = f"'{modifier.name}' on '{data.name}'"
            if modifier.type in ("CLOTH", "SOFT_BODY"):
                yield title, modifier.point_cache
            elif modifier.type == "PARTICLE_SYSTEM":
                if _is_simulated(modifier.particle_system):
                    yield title, modifier.particle_system.point_cache
            elif modifier.type == "DYNAMIC_PAINT" and modifier.canvas_settings:
                for surface in modifier.canvas_settings.canvas_surfaces:
                    if surface.is_active and surface.surface_format == "VERTEX":
                        yield title, surface.point_cache


def _is_simulated(particles):
    if particles.settings.type == "HAIR":
        return particles.use_hair_dynamics
    is_emitter = particles.settings.type == "EMITTER"
    return is_emitter and particles.settings.physics_type not in ("NO", "KEYED")


def _rendered_modifiers(data):
    return [each for each in getattr(data, "modifiers", ()) if each.show_render]


def references(used):
    for data in used:
        if not getattr(data, "packed_file", None):
            yield from _of_data(data, used)
        for modifier in _rendered_modifiers(data):
            yield from _of_modifier(modifier)
    for node in nodes(used):
        if getattr(node, "mode", "") == "EXTERNAL" and node.filepath:
            yield _reference(f"the file of the node '{node.name}'", node)
    for title, cache in point_caches(used):
        if cache.use_external:
            yield _reference(f"the cache of {title}", cache, kind=FOLDER)
        elif cache.use_disk_cache and cache.is_baked:
            library = cache.id_data.library if cache.use_library_path else None
            blend = library.filepath if library else bpy.data.filepath
            name = os.path.basename(blend.replace("\\", "/")).removesuffix(".blend")
            path = f"//blendcache_{name}"
            yield Reference(f"the cache of {title}", path, kind=FOLDER, library=library)


def _reference(title, owner, attribute="filepath", kind=FILE, numbers=()):
    path = getattr(owner, attribute)
    library = owner.id_data.library
    return Reference(title, path, owner, attribute, kind, library, tuple(numbers))


def _of_data(data, used):
    types = bpy.types
    if isinstance(data, types.Image) and data.source == "TILED":
        numbers = [tile.number for tile in data.tiles]
        yield _reference("the image", data, "filepath_raw", TILES, numbers)
    elif isinstance(data, types.Image) and data.source == "SEQUENCE":
        numbers = _frames_shown(data, used)
        yield _reference("the image", data, "filepath_raw", SEQUENCE, numbers)
    elif isinstance(data, types.Image) and data.source in ("FILE", "MOVIE"):
        yield _reference("the image", data, "filepath_raw")
    elif isinstance(data, types.VectorFont) and data.filepath != "<builtin>":
        yield _reference("the font", data)
    elif isinstance(data, types.MovieClip):
        kind = SEQUENCE if data.source == "SEQUENCE" else FILE
        yield _reference("the clip", data, kind=kind)
    elif isinstance(data, (types.CacheFile, types.Volume)) and data.filepath:
        yield _reference("the cache", data, kind=SEQUENCE if data.is_sequence else FILE)
        for layer in getattr(data, "layers", ()):
            yield _reference("the cache", layer)
    elif isinstance(data, types.Scene):
        yield from _of_strips(data)


def _frames_shown(image, used):
    """The numbers of a sequence's files that its nodes show during the scene's frames."""
    scene = bpy.context.scene
    for node in nodes(used):
        timing = getattr(node, "image_user", node)
        if getattr(node, "image", None) == image and timing.frame_duration > 0:
            for frame in range(scene.frame_start, scene.frame_end + 1):
                index = frame - timing.frame_start
                if timing.use_cyclic:
                    index %= timing.frame_duration
                if 0 <= index < timing.frame_duration:
                    yield index + 1 + timing.frame_offset


def strips(scene):
    editor = scene.sequence_editor
    if not editor or not scene.render.use_sequencer:
        return []
    every = editor.strips_all if hasattr(editor, "strips_all") else editor.sequences_all
    return [strip for strip in every if not strip.mute and strip.type != "SOUND"]


def _of_strips(scene):
    for strip in strips(scene):
        if strip.type == "MOVIE":
            yield _reference("the video", strip)
        elif strip.type == "IMAGE":
            folder = strip.directory
            for element in strip.elements:
                path = os.path.join(folder, element.filename)
                yield Reference("the image", path, strip, "directory")


def _of_modifier(modifier):
    title = f"the cache of '{modifier.name}' on '{modifier.id_data.name}'"
    if modifier.type == "MESH_CACHE" and modifier.filepath:
        yield _reference(title, modifier)
    elif modifier.type == "MULTIRES" and modifier.is_external:
        yield _reference(title, modifier)
    elif modifier.type == "OCEAN" and modifier.is_cached:
        yield _reference(title, modifier, kind=FOLDER)
    elif modifier.type == "FLUID" and modifier.fluid_type == "DOMAIN":
        title = f"the baked fluid of '{modifier.id_data.name}'"
        yield _reference(title, modifier.domain_settings, "cache_directory", FOLDER)
