"""Runs in a worker's Blender. It keeps one .blend file loaded, and renders the frames that it is asked for.

A frame's files are left in the working folder under the names that LoadedProject.java reads.
"""

import os

import bpy
import renderfarm_outputs as outputs
import renderfarm_protocol as protocol
from renderfarm_project import Project

FOLDER = os.getcwd()


def cycles():
    return bpy.context.preferences.addons["cycles"].preferences


def start(device):
    if device != "CPU":
        try:
            cycles().compute_device_type = device
            found = [
                each
                for each in cycles().get_devices_for_type(device)
                if each.type == device
            ]
        except TypeError:
            found = []
        if not found:
            raise RuntimeError(f"it finds no {device} device")
        for each in cycles().devices:
            each.use = each.type == device
    denoises = outputs.can_denoise() or device == "OPTIX"
    return dict(version=outputs.version(), canDenoise=denoises)


def load(blend, root):
    project = Project(blend, root)
    if project.missing:
        raise RuntimeError(f"{project.missing[0]} is missing")
    for scene in bpy.data.scenes:
        scene.cycles.device = "CPU" if cycles().compute_device_type == "NONE" else "GPU"
        scene.render.use_render_cache = False
    scene = bpy.context.scene
    if scene.render.is_movie_format:
        choose_png(scene.render.image_settings)
    scene.render.image_settings.use_preview = False
    scene.render.use_file_extension = True
    scene.render.filepath = os.path.join(FOLDER, "0-")
    for node in outputs.file_output_nodes(scene):
        node.base_path = FOLDER + "/"
        for slot in node.file_slots:
            slot.path = "unused-"
    file_outputs = list(outputs.file_outputs(scene))
    for number, output in enumerate(file_outputs, 1):
        output.format.use_preview = False
        if output.slot:
            output.slot.path = f"{number}-"
        else:
            output.node.base_path = os.path.join(FOLDER, f"{number}-")
    return {}


def render(frame):
    for entry in os.scandir(FOLDER):
        if not entry.is_dir(follow_symlinks=False):
            os.remove(entry)
    scene = bpy.context.scene
    scene.frame_set(frame)
    bpy.ops.render.render(write_still=True)
    for name in os.listdir(FOLDER):
        number = name.partition("-")[0]
        if number.isdigit():
            os.rename(os.path.join(FOLDER, name), os.path.join(FOLDER, number))
    if scene.render.image_settings.file_format not in ("PNG", "JPEG"):
        save_preview(scene.render.image_settings)
    return {}


def save_preview(settings):
    """Saves the frame as the scene's view transform shows it."""
    names = "media_type file_format color_mode color_depth color_management".split()
    before = {
        name: getattr(settings, name) for name in names if hasattr(settings, name)
    }
    try:
        choose_png(settings)
        settings.color_management = "FOLLOW_SCENE"
        result = next(each for each in bpy.data.images if each.type == "RENDER_RESULT")
        result.save_render(os.path.join(FOLDER, "preview.png"))
    finally:
        for name, value in before.items():
            setattr(settings, name, value)


def choose_png(settings):
    if hasattr(settings, "media_type"):
        settings.media_type = "IMAGE"
    settings.file_format = "PNG"
    settings.color_depth = "8"


protocol.serve(start=start, load=load, render=render)
