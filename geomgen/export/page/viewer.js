// The 3D view and its controls. A picture is drawn only when something has changed.
"use strict";

const element = (selector) => document.querySelector(selector);
const SECONDS_A_CYCLE = 8;

class Viewer {
  constructor(data, parts, plane) {
    Object.assign(this, { data, parts, plane, span: data.positions.at(-1), mark: null, playing: null });
    this.canvas = element("#viewer canvas");
    this.renderer = new THREE.WebGLRenderer({ canvas: this.canvas, antialias: true, preserveDrawingBuffer: true });
    this.renderer.setClearColor(0xffffff);
    this.camera = new THREE.OrthographicCamera();
    const light = new THREE.DirectionalLight(0xffffff, 0.62);
    light.position.set(-0.35, 0.55, 0.75);
    this.camera.add(light, light.target);
    this.scene = new THREE.Scene().add(this.camera, new THREE.AmbientLight(0xffffff, 0.46), ...parts.map((p) => p.group));
    this.wire();
    this.showSubject();
  }

  wire() {
    const subject = element("#subject");
    if (this.parts.some((part) => part.tracks.length)) subject.add(new Option("Assembly", ""));
    for (const part of this.parts) {
      subject.add(new Option(part.name, part.name));
      const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: part.shown });
      box.onchange = () => {
        part.shown = box.checked;
        this.update();
      };
      const label = Object.assign(document.createElement("label"), { hidden: !part.tracks.length });
      label.style.borderColor = part.color.getStyle();
      label.append(box, ` ${part.name}`);
      element("#parts").append(label);
    }
    element("#position").max = this.span;
    subject.onchange = () => this.unmark().showSubject();
    element("#position").oninput = () => this.unmark().pause().update();
    element("#section").onchange = () => this.faceSection().update();
    element("#depth").oninput = () => this.update();
    element("#fit").onclick = () => this.fit();
    element("#play").onclick = () => (this.playing ? this.pause() : this.play());
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    element(".controls").hidden = false;
    element(".poster")?.remove();
  }

  get position() {
    return element("#position").valueAsNumber;
  }

  showSubject() {
    const assembled = !element("#subject").value;
    element(".motion").hidden = !(assembled && this.span);
    element("#parts").hidden = !assembled;
    this.pause();
    this.points = (assembled ? [0, 0.25, 0.5, 0.75, 1] : [0]).flatMap((share) => {
      this.place(share * this.span, true);
      return this.parts.filter((part) => part.group.visible).flatMap((part) => part.points());
    });
    this.box = new THREE.Box3().setFromPoints(this.points);
    const size = this.box.getSize(new THREE.Vector3());
    const lying = size.z > 2 * Math.max(size.x, size.y);
    this.reach = size.length();
    this.controls?.dispose();
    this.camera.up.set(...(lying ? [0, 1, 0] : [0, 0, 1]));
    this.controls = new THREE.OrbitControls(this.camera, this.canvas);
    this.camera.position.set(...(lying ? [-1, 0.55, 0.6] : [-0.3, -1, 0.85]));
    this.controls.addEventListener("change", () => this.draw());
    this.faceSection().update();
    this.fit();
  }

  /** Fill the view, looking from the same side as before. */
  fit() {
    const { camera, controls } = this;
    const eye = camera.position.clone().sub(controls.target).setLength(3 * this.reach);
    const turn = new THREE.Matrix4().lookAt(eye, new THREE.Vector3(), camera.up);
    const back = turn.clone().invert();
    const seen = new THREE.Box3().setFromPoints(this.points.map((point) => point.clone().applyMatrix4(back)));
    this.size = seen.getSize(new THREE.Vector3());
    controls.target.copy(seen.getCenter(new THREE.Vector3()).applyMatrix4(turn));
    camera.position.copy(controls.target).add(eye);
    camera.zoom = 1;
    controls.update();
    this.draw();
  }

  place(position, evenHidden = false) {
    const frames = this.data.positions;
    const subject = element("#subject").value;
    const frame = Math.max(frames.findLastIndex((own) => own <= position), 0);
    const share = (position - frames[frame]) / (frames[frame + 1] - frames[frame]) || 0;
    for (const part of this.parts) {
      part.group.visible = subject ? part.name === subject : (part.shown || evenHidden) && part.tracks.length > 0;
      if (part.group.visible) part.place(subject ? null : frame, share);
    }
  }

  update() {
    this.place(this.position);
    element("#readout").value = `input ${this.position.toFixed(1)}${this.data.unit === "deg" ? "°" : " mm"}`;
    const axis = element("#section").value;
    element("#depth").disabled = !axis;
    this.renderer.localClippingEnabled = Boolean(axis);
    const point = this.box.getCenter(new THREE.Vector3());
    if (axis) {
      const [low, high] = [this.box.min, this.box.max].map((corner) => corner.getComponent(+axis));
      // Not quite at the asked place: a face that lies in the plane would flicker.
      point.setComponent(+axis, low + (high - low) * (element("#depth").valueAsNumber + 1e-5));
      this.plane.setFromNormalAndCoplanarPoint(this.plane.normal, point);
    }
    for (const { cap, counter } of this.parts) {
      cap.visible = counter.visible = Boolean(axis);
      cap.position.copy(point);
      cap.scale.setScalar(3 * this.reach);
      cap.quaternion.setFromUnitVectors(new THREE.Vector3(0, 0, 1), this.plane.normal);
    }
    this.draw();
  }

  /** Cut away the half that is towards the viewer. */
  faceSection() {
    const axis = +element("#section").value;
    const eye = this.camera.position.clone().sub(this.controls.target).getComponent(axis);
    this.plane.normal.set(0, 0, 0).setComponent(axis, eye > 0 ? -1 : 1);
    return this;
  }

  draw() {
    if (this.drawing || !this.size) return;
    this.drawing = requestAnimationFrame(() => {
      this.drawing = null;
      const { clientWidth: width, clientHeight: height } = this.canvas;
      const half = 0.55 * Math.max(this.size.y, (this.size.x * height) / width);
      const sides = { top: half, bottom: -half, right: (half * width) / height, left: (-half * width) / height };
      Object.assign(this.camera, sides, { near: this.reach, far: 5 * this.reach }).updateProjectionMatrix();
      const [columns, rows] = [width, height].map((side) => Math.round(side * Math.min(devicePixelRatio, 2)));
      if (columns !== this.canvas.width || rows !== this.canvas.height) this.renderer.setSize(columns, rows, false);
      this.renderer.render(this.scene, this.camera);
      const ring = element(".ring");
      ring.hidden = !this.mark;
      if (this.mark) {
        const { x, y } = this.mark.clone().project(this.camera);
        Object.assign(ring.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
      }
      element("#viewer").dataset.drawn = this.renderer.info.render.frame;
    });
  }

  /** A turning input goes round and round, and a sliding one there and back. */
  play() {
    this.unmark();
    element("#play").textContent = "Pause";
    const start = performance.now() - (1000 * SECONDS_A_CYCLE * this.position) / this.span;
    const step = () => {
      const cycles = (performance.now() - start) / 1000 / SECONDS_A_CYCLE;
      element("#position").value = this.span * (this.data.unit === "deg" ? cycles % 1 : 1 - Math.abs(1 - (cycles % 2)));
      this.update();
      this.playing = requestAnimationFrame(step);
    };
    step();
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    element("#play").textContent = "Play";
    return this;
  }

  /** Show what a check measured, in the position in which it did, and ring the place. */
  point({ part, location, position }, name) {
    const subject = element("#subject");
    const wanted = part ?? (location ? subject.options[0].value : subject.value);
    if (wanted !== subject.value) {
      subject.value = wanted;
      this.showSubject();
    }
    if (position !== null) element("#position").value = position;
    this.mark = location && new THREE.Vector3(...location);
    element(".note").textContent = location
      ? `${name}: the ring shows the place, also through a part. Hide parts or cut a section to see it.`
      : `${name} is not about one place.`;
    if (this.mark) {
      const { x, y } = this.mark.clone().project(this.camera);
      if (Math.max(Math.abs(x), Math.abs(y)) > 0.95) this.fit();
    }
    this.pause().update();
  }

  unmark() {
    this.mark = null;
    element(".note").textContent = "";
    element(".check[aria-current]")?.removeAttribute("aria-current");
    return this;
  }

  /** A frame's name outlives its page, so `view --watch` keeps the point of view from one build to the next. */
  keepViewAcrossReloads() {
    const eye = window.name.match(/^geomgen:(.*)/)?.[1];
    if (eye) {
      this.camera.position.fromArray(eye.split(",").map(Number)).add(this.controls.target);
      this.fit();
    }
    addEventListener("pagehide", () => {
      window.name = `geomgen:${this.camera.position.clone().sub(this.controls.target).toArray()}`;
    });
  }
}

async function start() {
  const data = JSON.parse(element("#scene").textContent);
  document.querySelectorAll(".check").forEach((button, number) => {
    button.onclick = () => {
      for (const other of document.querySelectorAll(".check[aria-current]")) {
        other.removeAttribute("aria-current");
        other.setAttribute("aria-expanded", false);
      }
      button.setAttribute("aria-current", true);
      button.setAttribute("aria-expanded", true);
      window.viewer?.point(data.places[number], button.dataset.name);
      if (data.places[number].location) element(".stage").scrollIntoView({ block: "nearest", behavior: "smooth" });
    };
  });
  const probe = document.createElement("canvas");
  if (!window.DecompressionStream || !(probe.getContext("webgl2") || probe.getContext("webgl"))) {
    element(".note").textContent = "The 3D view needs a browser from 2023 or later, with WebGL.";
    return;
  }
  const plane = new THREE.Plane();
  const parts = await Promise.all(data.parts.map((part, order) => Part.of(part, order, plane)));
  window.viewer = new Viewer(data, parts, plane);
  if (location.search) window.viewer.keepViewAcrossReloads();
}

window.viewer = null;
start();
