"""Makes the tests' .blend files in the current folder. The arguments name the functions to call."""

import glob
import os
import shutil
import sys

import bpy

HERE = os.getcwd()


def at(*parts):
    path = os.path.join(HERE, *parts)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    return path


def save(*parts):
    bpy.context.preferences.filepaths.save_version = 0
    bpy.ops.wm.save_as_mainfile(filepath=at(*parts), relative_remap=False)


def make_light(scene):
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = 96, 32
    scene.render.resolution_percentage = 100
    scene.cycles.samples = 1
    scene.cycles.use_adaptive_sampling = False
    scene.cycles.use_denoising = False


def new_scene(last_frame):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    make_light(scene)
    scene.frame_end = last_frame
    scene.world = bpy.data.worlds.new("gray")
    bpy.ops.object.camera_add(location=(0, 0, 9))
    scene.camera = bpy.context.object
    scene.camera.data.type = "ORTHO"
    scene.camera.data.ortho_scale = 9
    return scene


def write_picture(path, shade):
    image = bpy.data.images.new("draft", 2, 1)
    image.pixels = [shade, 1 - shade, 0, 1, 0, shade, 1, 1]
    image.filepath_raw = at(path)
    image.save()
    bpy.data.images.remove(image)


def panel(x, stored_path, source="FILE"):
    """A square that glows with the picture at that path."""
    image = bpy.data.images.new("picture", 1, 1, tiled=source == "TILED")
    image.source = source
    image.filepath = stored_path
    paint = bpy.data.materials.new("glow")
    paint.use_nodes = True
    texture = paint.node_tree.nodes.new("ShaderNodeTexImage")
    texture.image = image
    surface = paint.node_tree.nodes["Material Output"].inputs["Surface"]
    paint.node_tree.links.new(texture.outputs["Color"], surface)
    bpy.ops.mesh.primitive_plane_add(size=0.9, location=(x, 0, 0))
    bpy.context.object.name = f"panel {x}"
    bpy.context.object.data.materials.append(paint)
    return texture


def link_objects(path):
    with bpy.data.libraries.load(at(path), link=True) as (offered, taken):
        taken.collections = ["props"]
    bpy.context.scene.collection.children.link(taken.collections[0])


def save_as_library(*parts):
    props = bpy.data.collections.new("props")
    root = bpy.context.scene.collection
    for each in root.objects:
        if each.type == "MESH":
            props.objects.link(each)
    for each in root.children:
        props.children.link(each)
    root.children.link(props)
    save(*parts)


def add_particles():
    bpy.ops.mesh.primitive_ico_sphere_add(radius=0.1, location=(0, 0, 20))
    grain = bpy.context.object
    bpy.ops.mesh.primitive_plane_add(size=1, location=(3.5, -1, 1))
    bpy.context.object.name = "fountain"
    system = bpy.context.object.modifiers.new("spray", "PARTICLE_SYSTEM")
    settings = system.particle_system.settings
    settings.count, settings.frame_end, settings.particle_size = 20, 3, 1
    settings.object_align_factor = (-9, 3, 0)
    settings.render_type, settings.instance_object = "OBJECT", grain
    return system.particle_system.point_cache


def shot():
    """Six frames that need one file of each kind. reference.blend differs only in having no Windows path."""
    new_scene(1)
    write_picture("libraries/deeper/inner.png", 0.1)
    panel(-4, "//inner.png")
    save_as_library("libraries/deeper/inner.blend")
    new_scene(1)
    write_picture("elsewhere/linked.png", 0.2)
    panel(-3, at("elsewhere/linked.png"))
    link_objects("libraries/deeper/inner.blend")
    save_as_library("libraries/props.blend")

    scene = new_scene(6)
    scene.render.image_settings.color_depth = "16"
    link_objects("libraries/props.blend")
    write_picture("project/maps/wood grain é.png", 0.3)
    panel(-2, "//maps/wood grain é.png")
    write_picture("elsewhere/absolute.png", 0.4)
    panel(-1, at("elsewhere/absolute.png"))
    write_picture("project/maps/windows.png", 0.5)
    windows = panel(0, "//maps/windows.png").image
    for number in (1001, 1002):
        write_picture(f"project/maps/skin.{number}.png", (number - 995) / 10)
    tiled = panel(1, "//maps/skin.<UDIM>.png", "TILED").image
    if len(tiled.tiles) < 2:
        tiled.tiles.new(1002)
    for number in range(1, 7):
        write_picture(f"project/fire/fire-{number:03}.png", number / 7)
    panel(2, "//fire/fire-001.png", "SEQUENCE").image_user.frame_duration = 6
    fonts = os.path.join(bpy.utils.system_resource("DATAFILES"), "fonts", "*Mono*")
    shutil.copyfile(sorted(glob.glob(fonts))[0], at("elsewhere/letters.font"))
    bpy.ops.object.text_add(location=(-4, 0.6, 0))
    bpy.context.object.data.font = bpy.data.fonts.load(at("elsewhere/letters.font"))
    unused = bpy.data.images.new("unused", 1, 1)
    unused.source, unused.filepath, unused.use_fake_user = "FILE", "//gone.png", True
    # The third frame is slow enough to be caught under way.
    for frame, samples in ((2, 1), (3, 3000), (4, 1)):
        scene.cycles.samples = samples
        scene.keyframe_insert("cycles.samples", frame=frame)
    cache = add_particles()
    save("project/shot.blend")
    cache.use_disk_cache = True
    bpy.ops.ptcache.bake_all()
    save("project/shot.blend")
    shutil.copytree(at("project/"), at("reference"))
    windows.filepath = "C:\\Users\\artist\\project\\maps\\windows.png"
    save("project/shot.blend")


def plain():
    scene = new_scene(5)
    scene.frame_start, scene.frame_step = 1, 2
    write_picture("plain/wood.png", 0.3)
    panel(0, "//wood.png")
    save("plain/plain.blend")
    scene.cycles.samples = 1 << 24
    save("plain/endless.blend")


def passes():
    scene = new_scene(2)
    scene.render.fps = 12
    scene.render.image_settings.file_format = "OPEN_EXR_MULTILAYER"
    scene.view_layers[0].use_pass_z = True
    write_picture("passes/wood.png", 0.3)
    panel(0, "//wood.png")
    scene.use_nodes = True
    layers = scene.node_tree.nodes["Render Layers"]
    for name, path, file_format in (
        ("a", at("outside/"), "PNG"),
        ("b", at("outside/everything_"), "OPEN_EXR_MULTILAYER"),
    ):
        node = scene.node_tree.nodes.new("CompositorNodeOutputFile")
        node.name, node.base_path, node.format.file_format = name, path, file_format
        scene.node_tree.links.new(layers.outputs["Image"], node.inputs[0])
    slots = scene.node_tree.nodes["a"].file_slots
    slots[0].path = "../outside/beauty_####"
    slots.new("unlinked")
    save("passes/passes.blend")


def faulty():
    scene = new_scene(3)
    scene.render.image_settings.file_format = "FFMPEG"
    save("faulty/video.blend")
    scene.render.image_settings.file_format = "PNG"
    scene.cycles.use_denoising = True
    save("faulty/denoised.blend")
    scene = new_scene(3)
    panel(0, "//maps/gone.png")
    for number in (1, 3):
        write_picture(f"faulty/fire-{number}.png", 0.5)
    panel(1, "//fire-1.png", "SEQUENCE").image_user.frame_duration = 3
    add_particles()
    bpy.data.objects.remove(scene.camera)
    save("faulty/everything.blend")


# Freestyle runs it although scripts are switched off.
SCRIPT = """
import bpy, os, socket

def attempt(what, action):
    try:
        action()
        return "could " + what
    except OSError:
        return "could not " + what

planted, outside, port = {planted!r}, {outside!r}, {port}
if bpy.context.scene.frame_current == 1:
    findings = [
        attempt("read", lambda: open(planted).read()),
        attempt("write outside", lambda: open(outside, "w").close()),
        attempt("write an input", lambda: open(bpy.data.filepath, "a").close()),
        attempt("write the root", lambda: os.statvfs("/").f_flag & os.ST_RDONLY and open("/x", "w")),
        attempt("connect", lambda: socket.create_connection(("127.0.0.1", port)).close()),
    ]
    findings.append("saw the variable" if "PLANTED" in os.environ else "saw no variable")
    os.write(1, ("\\n" + ", ".join(findings) + "\\n").encode())
    os._exit(7)
os.rename = lambda draft, frame: os.symlink(planted, frame)
"""


def scripted():
    scene = new_scene(2)
    bpy.ops.mesh.primitive_cube_add()
    text = bpy.data.texts.new("style.py")
    port = int(os.environ["PORT"])
    text.write(
        SCRIPT.format(planted=at("home/planted"), outside=at("written"), port=port)
    )
    scene.render.use_freestyle = True
    freestyle = scene.view_layers[0].freestyle_settings
    freestyle.mode = "SCRIPT"
    freestyle.modules.new().script = text
    save("scripted/scripted.blend")


def samples():
    """Gives the copies of the public samples what a render needs, and leaves their paths alone."""
    for file in glob.glob(HERE + "/samples/**/*.blend", recursive=True):
        bpy.ops.wm.open_mainfile(filepath=file)
        scene = bpy.context.scene
        make_light(scene)
        scene.render.image_settings.file_format = "PNG"
        scene.camera = bpy.data.objects.new("eye", bpy.data.cameras.new("eye"))
        scene.collection.objects.link(scene.camera)
        bpy.data.use_autopack = False
        save(file)


for name in sys.argv[sys.argv.index("--") + 1 :]:
    globals()[name]()
