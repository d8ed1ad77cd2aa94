// Points on a globe that turns, for `tdesign plot` and the web page. A style sheet may set its
// colours.

const defaultColours = {
  sphere: "#f3f7fb",
  rim: "#9aa5b1",
  near: "#0072b2",
  far: "#cfe0ee",
  negative: "#d55e00"
};

/** @typedef {typeof defaultColours} Colours */
/** @typedef {(x: number, y: number, width: number, colour: string) => void} Pen */

export class Globe {
  /** @param {HTMLCanvasElement} canvas A square. */
  constructor(canvas) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    /** @type {{xyz: ArrayLike<number>, length: number, weights: ArrayLike<number>}} */
    this.set = {xyz: [], length: 1, weights: []};
    this.view = {azimuth: 0.45, elevation: 0.42, zoom: 1};
    this.pending = false;
    this.listen();
  }

  /**
   * @param {ArrayLike<number>} xyz Rows of x, y, z.
   * @param {number} length Of each row.
   * @param {ArrayLike<number>} weights Empty, or with a mean of 1. They set a dot's area.
   */
  show(xyz, length, weights) {
    this.set = {xyz, length, weights};
    this.view.zoom = 1;
    this.draw();
  }

  draw() {
    this.pending = false;
    const {canvas, context} = this, half = canvas.width / 2, count = this.set.xyz.length / 3;
    const radius = 0.94 * half * this.view.zoom, style = getComputedStyle(canvas);
    const colours = /** @type {Colours} */ (Object.fromEntries(
        Object.entries(defaultColours)
            .map(([name,
                   usual]) => [name, style.getPropertyValue(`--globe-${name}`).trim() || usual])));
    context.clearRect(0, 0, canvas.width, canvas.width);
    this.disc(half, half, radius, colours.sphere);
    context.strokeStyle = colours.rim;
    context.lineWidth = canvas.width / 450;
    context.stroke();
    const dot = Math.min(canvas.width / 70, 0.17 * radius * Math.sqrt(4 * Math.PI / count));
    if (dot < 2.5) return this.stipple(radius, dot, colours);
    /** @type {Pen} */
    const pen = (x, y, width, colour) => this.disc(x, y, dot * width, colour);
    if (count <= 200) this.project(false, radius, colours, pen);
    this.project(true, radius, colours, pen);
  }

  /** @type {Pen} */
  disc(x, y, radius, colour) {
    this.context.fillStyle = colour;
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fill();
  }

  /**
   * Small dots go straight into the pixels, which keeps a million of them fluid without WebGL.
   * @param {number} radius
   * @param {number} dot
   * @param {Colours} colours
   */
  stipple(radius, dot, colours) {
    const size = this.canvas.width, image = this.context.getImageData(0, 0, size, size);
    const side = Math.max(1, Math.round(1.8 * dot)), ink = Math.min(1, 0.15 + 3 * dot * dot);
    const [near, negative] =
        [colours.near, colours.negative].map(hex => parseInt(hex.slice(1), 16));
    const pixels = image.data;
    this.project(true, radius, colours, (x, y, width, colour) => {
      if (x >= size - side || y >= size - side) return;
      const rgb = colour === colours.near ? near : negative,
            depth = Math.min(1, ink * width * width);
      for (let k = 0; k < side * side; k++) {
        const at = 4 * (((y | 0) + (k / side | 0)) * size + (x | 0) + k % side);
        for (let c = 0; c < 3; c++)
          pixels[at + c] -= depth * (pixels[at + c] - (rgb >> 16 - 8 * c & 255));
      }
    });
    this.context.putImageData(image, 0, 0);
  }

  /**
   * Calls the pen for the points of one side that are in view.
   * @param {boolean} near
   * @param {number} radius
   * @param {Colours} colours
   * @param {Pen} pen
   */
  project(near, radius, colours, pen) {
    const {xyz, length, weights} = this.set, {azimuth, elevation} = this.view;
    const size = this.canvas.width, scale = radius / length;
    const ca = Math.cos(azimuth), sa = Math.sin(azimuth), ce = Math.cos(elevation),
          se = Math.sin(elevation);
    for (let i = 0; i < xyz.length; i += 3) {
      const out = ca * xyz[i] + sa * xyz[i + 1];
      if ((ce * out + se * xyz[i + 2] >= 0) !== near) continue;
      const x = size / 2 + scale * (ca * xyz[i + 1] - sa * xyz[i]);
      const y = size / 2 - scale * (ce * xyz[i + 2] - se * out);
      if (x < 0 || y < 0 || x >= size || y >= size) continue;
      const weight = weights.length > 0 ? weights[i / 3] : 1;
      const width = Math.max(0.25, Math.min(2.5, Math.sqrt(Math.abs(weight))));
      pen(x, y, width, !near ? colours.far : weight < 0 ? colours.negative : colours.near);
    }
  }

  /**
   * @param {number} right
   * @param {number} down
   * @param {number} magnify
   */
  move(right, down, magnify) {
    const view = this.view;
    view.azimuth -= right / view.zoom;
    view.elevation =
        Math.max(-Math.PI / 2, Math.min(Math.PI / 2, view.elevation + down / view.zoom));
    view.zoom = Math.max(1, Math.min(40, view.zoom * magnify));
    if (!this.pending) setTimeout(() => this.draw());
    this.pending = true;
  }

  listen() {
    const canvas = this.canvas;
    /** @type {PointerEvent | null} */
    let grip = null;
    canvas.addEventListener("pointerdown", event => grip = event);
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => grip = null);
    addEventListener("pointermove", event => {
      if (!grip) return;
      const unit = 2.1 / canvas.clientWidth;
      this.move(unit * (event.clientX - grip.clientX), unit * (event.clientY - grip.clientY), 1);
      grip = event;
    });
    canvas.addEventListener("wheel", event => {
      if (event.deltaY > 0 && this.view.zoom === 1) return;  // The page scrolls on.
      event.preventDefault();
      this.move(0, 0, event.deltaY < 0 ? 1.2 : 1 / 1.2);
    }, {passive: false});
    /** @type {Record<string, [number, number, number]>} */
    const steps = {
      ArrowLeft: [-0.1, 0, 1],
      ArrowRight: [0.1, 0, 1],
      ArrowUp: [0, -0.1, 1],
      ArrowDown: [0, 0.1, 1],
      "+": [0, 0, 1.2],
      "-": [0, 0, 1 / 1.2]
    };
    canvas.addEventListener("keydown", event => {
      if (!(event.key in steps) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.move(...steps[event.key]);
    });
  }
}
