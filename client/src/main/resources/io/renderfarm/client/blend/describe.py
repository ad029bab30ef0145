"""Runs in the client's Blender, and says what a .blend file renders and needs. It renders nothing."""

import bpy
import renderfarm_outputs as outputs
import renderfarm_protocol as protocol
from renderfarm_project import Project
from renderfarm_references import point_caches, strips


def describe(blend):
    project = Project(blend)
    scene = bpy.context.scene
    render = scene.render
    for file in sorted(project.files):
        protocol.reply(file=file)
    for problem in problems(scene, project):
        protocol.reply(problem=problem)
    return dict(
        version=outputs.version(),
        canDenoise=outputs.can_denoise(),
        savedBy="%d.%d" % tuple(bpy.data.version[:2]),
        first=scene.frame_start,
        last=scene.frame_end,
        step=scene.frame_step,
        fps=render.fps / render.fps_base,
        width=render.resolution_x * render.resolution_percentage // 100,
        height=render.resolution_y * render.resolution_percentage // 100,
        extension=(
            "png"
            if render.is_movie_format
            else outputs.extension(render.image_settings)
        ),
        writesVideo=render.is_movie_format,
        denoises=denoises(scene),
        skippedScript=bpy.app.autoexec_fail_message if bpy.app.autoexec_fail else "",
        fileOutputs=[file_output(each) for each in outputs.file_outputs(scene)],
    )


def problems(scene, project):
    has_camera = scene.camera or any(each.camera for each in scene.timeline_markers)
    if not has_camera and not strips(scene):
        yield "its scene has no camera"
    for title, cache in point_caches(project.used):
        if not cache.is_baked and not cache.use_external:
            yield f"the simulation of {title} is not baked"
    render = scene.render
    if render.use_multiview and render.image_settings.views_format == "INDIVIDUAL":
        yield "a file for each view is not supported; set Views Format to Stereo 3D"
    for missing in dict.fromkeys(project.missing):
        yield f"{missing} is missing"


def denoises(scene):
    in_cycles = scene.render.engine == "CYCLES" and scene.cycles.use_denoising
    layers = [layer for layer in scene.view_layers if layer.use]
    return (in_cycles and any(layer.cycles.use_denoising for layer in layers)) or any(
        node.type == "DENOISE" and node.outputs[0].is_linked
        for node in outputs.compositor_nodes(scene)
    )


def file_output(output):
    path = output.slot.path if output.slot else output.node.base_path
    return dict(path=path, extension=outputs.extension(output.format))


protocol.serve(describe=describe)
