"""Print how far the files of some Novikov wheels lie from their exact surfaces, as the table in docs/accuracy.md."""

from math import ceil, pi, radians, sin

from geomgen import catalog

CASES = [
    (36, 4, 22.65, "right"),
    (8, 1, 35, "left"),
    (8, 20, 10, "right"),
    (150, 1, 10, "left"),
    (150, 20, 35, "right"),
]

if __name__ == "__main__":
    print("| teeth | module | helix | STEP, µm | STL, µm | cut file, µm |")
    print("| --- | --- | --- | --- | --- | --- |")
    for teeth, module, helix, hand in CASES:
        pair = catalog.design_class("novikov-pair")(
            pinion_teeth=10,
            wheel_teeth=teeth,
            module=module,
            helix_angle=helix,
            hand=hand,
            face_width=ceil(pi * module / sin(radians(helix))),
        )
        checks = pair.build().check()
        step, stl, cut = (1000 * (checks[f"wheel_{kind}_deviation"].measured or 0) for kind in ("step", "stl", "cut"))
        print(f"| {teeth} | {module} | {helix}° | {step:.3f} | {stl:.1f} | {cut:.1f} |", flush=True)
