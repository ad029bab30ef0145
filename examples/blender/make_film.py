"""Makes a short film of bouncing balls: film.blend, and the texture of its floor beside it.

    blender --background --factory-startup --python make_film.py -- FOLDER [PERCENT]
"""

import colorsys
import math
import os
import sys

import bpy

FRAMES = 48
BALLS = 7
RADIUS = 0.45


def material(colour, roughness):
    made = bpy.data.materials.new("paint")
    made.use_nodes = True
    shader = made.node_tree.nodes["Principled BSDF"]
    shader.inputs["Base Color"].default_value = (*colour, 1)
    shader.inputs["Roughness"].default_value = roughness
    return made, shader


def add_floor(folder):
    side = 40
    tiles = bpy.data.images.new("tiles", side, side)
    tiles.pixels = [
        channel
        for y in range(side)
        for x in range(side)
        for channel in ((0.93, 0.9, 0.84, 1) if (x + y) % 2 else (0.8, 0.76, 0.7, 1))
    ]
    tiles.filepath_raw = os.path.join(folder, "tiles.png")
    tiles.save()
    tiles.source = "FILE"
    paint, shader = material((1, 1, 1), 0.9)
    texture = paint.node_tree.nodes.new("ShaderNodeTexImage")
    texture.image = tiles
    texture.interpolation = "Closest"
    paint.node_tree.links.new(texture.outputs["Color"], shader.inputs["Base Color"])
    bpy.ops.mesh.primitive_plane_add(size=side)
    bpy.context.object.data.materials.append(paint)


def add_ball(number):
    bpy.ops.mesh.primitive_uv_sphere_add(radius=RADIUS)
    bpy.ops.object.shade_smooth()
    ball = bpy.context.object
    colour = colorsys.hsv_to_rgb(number / BALLS * 0.85, 0.92, 0.8)
    ball.data.materials.append(material(colour, 0.3)[0])
    for frame in range(1, FRAMES + 1):
        # Two bounces a film, each ball a little after its neighbour, so that the film loops.
        flight = (2 * frame / FRAMES - number / BALLS / 2) % 1
        ball.location = (
            1.1 * (number - BALLS // 2),
            0,
            RADIUS + 8 * flight * (1 - flight),
        )
        ball.keyframe_insert("location", frame=frame)


def add_light_and_camera(scene):
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (0.35, 0.4, 0.5)
    bpy.ops.object.light_add(type="SUN", rotation=(0.7, -0.4, 0))
    bpy.context.object.data.energy = 2.2
    bpy.ops.object.camera_add(
        location=(4, -11.5, 5.6), rotation=(math.radians(70), 0, math.radians(18))
    )
    scene.camera = bpy.context.object


def main(folder, percent="100"):
    folder = os.path.abspath(folder)
    os.makedirs(folder, exist_ok=True)
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    scene.frame_end = FRAMES
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = 480, 270
    scene.render.resolution_percentage = int(percent)
    scene.view_settings.view_transform = "Standard"
    scene.cycles.samples = 12
    scene.cycles.max_bounces = 2
    # Debian's Blender has no denoiser.
    scene.cycles.use_denoising = False
    add_floor(folder)
    for number in range(BALLS):
        add_ball(number)
    add_light_and_camera(scene)
    bpy.context.preferences.filepaths.save_version = 0
    bpy.data.images["tiles"].filepath_raw = "//tiles.png"
    path = os.path.join(folder, "film.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path, relative_remap=False)


main(*sys.argv[sys.argv.index("--") + 1 :])
