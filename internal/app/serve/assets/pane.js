// A pane shows a drawing whole, until the user zooms or pans.

/** The most that a drawing is enlarged to fit, and by the user. */
const [largestFit, largest] = [1.15, 6];
/** @type {Record<string, number[] | undefined>} */
const arrows = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number | undefined>} */
const zooms = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };

export class Pane extends HTMLElement {
  /** @type {SVGSVGElement | undefined} */
  drawing;
  #size = { width: 1, height: 1 };
  /** The scale and the upper left corner, or nothing while the drawing is fitted.
   * @type {{ scale: number, x: number, y: number } | undefined} */
  #chosen;
  #resizes = new ResizeObserver(() => this.#show());

  /** @param {string} className @param {string} label */
  constructor(className, label) {
    super();
    Object.assign(this, { className: `pane ${className}`, role: "group", ariaLabel: label, tabIndex: 0 });
    const buttons = Object.assign(document.createElement("div"), { className: "zoom" });
    for (const [key, textContent, ariaLabel] of [["-", "−", "Zoom out"], ["+", "+", "Zoom in"], ["0", "Fit", "Fit"]]) {
      buttons.append(Object.assign(document.createElement("button"), { textContent, ariaLabel, tabIndex: -1, onclick: () => this.obey(key) }));
    }
    this.append(buttons);
    this.addEventListener("wheel", (event) => {
      event.preventDefault();
      const frame = this.getBoundingClientRect();
      this.#zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.clientX - frame.x, event.clientY - frame.y);
    }, { passive: false });
    this.#followDrags();
  }

  connectedCallback() { this.#resizes.observe(this); }
  disconnectedCallback() { this.#resizes.disconnect(); }

  /** A press counts as a drag only once it has moved, so that a click stays a click. */
  #followDrags() {
    let [last, dragged] = [{ x: 0, y: 0 }, false];
    this.onpointerdown = ({ x, y }) => { [last, dragged] = [{ x, y }, false]; };
    this.onpointermove = ({ x, y, buttons, pointerId }) => {
      if (buttons !== 1 || (!dragged && Math.hypot(x - last.x, y - last.y) < 4)) return;
      this.setPointerCapture(pointerId);
      this.#pan(x - last.x, y - last.y);
      [last, dragged] = [{ x, y }, true];
    };
    this.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), { capture: true });
  }

  /** Shows another drawing, fitted. @param {SVGSVGElement} drawing */
  hang(drawing) {
    this.drawing?.remove();
    this.drawing = this.appendChild(drawing);
    this.#size = { width: drawing.width.baseVal.value, height: drawing.height.baseVal.value };
    this.#chosen = undefined;
    this.#show();
  }

  /** Zooms or pans by a key, and reports whether it is one for that. @param {string} key */
  obey(key) {
    const [arrow, zoom] = [arrows[key], zooms[key]];
    if (arrow) this.#pan(60 * arrow[0], 60 * arrow[1]);
    if (zoom) this.#zoom(zoom, this.clientWidth / 2, this.clientHeight / 2);
    if (key === "0") this.#chosen = undefined;
    this.#show();
    return Boolean(arrow || zoom || key === "0");
  }

  /** Pans to a part of the drawing that is out of sight. @param {Element | null} part */
  reveal(part) {
    if (!part || !this.#chosen) return;
    const [frame, box] = [this.getBoundingClientRect(), part.getBoundingClientRect()];
    if (box.top < frame.top || box.bottom > frame.bottom || box.left < frame.left || box.right > frame.right) {
      this.#pan(frame.x + frame.width / 2 - box.x, frame.y + frame.height / 2 - box.y);
    }
  }

  #fitted() {
    const { width, height } = this.#size;
    const scale = Math.min(largestFit, this.clientWidth / width, this.clientHeight / height);
    return { scale, x: (this.clientWidth - width * scale) / 2, y: this.matches(".picture") ? (this.clientHeight - height * scale) / 2 : 0 };
  }

  /** @param {number} by @param {number} x @param {number} y the point that stays where it is */
  #zoom(by, x, y) {
    const now = this.#chosen ?? this.#fitted();
    const scale = Math.min(largest, Math.max(this.#fitted().scale / 2, now.scale * by));
    this.#chosen = { scale, x: x - (x - now.x) * scale / now.scale, y: y - (y - now.y) * scale / now.scale };
    this.#pan(0, 0);
  }

  /** Some of the drawing always stays in sight. @param {number} dx @param {number} dy */
  #pan(dx, dy) {
    const { scale, x, y } = this.#chosen ?? this.#fitted();
    /** @param {number} at @param {number} length @param {number} room */
    const keep = (at, length, room) => Math.min(room * 0.75, Math.max(room * 0.25 - length * scale, at));
    this.#chosen = { scale, x: keep(x + dx, this.#size.width, this.clientWidth), y: keep(y + dy, this.#size.height, this.clientHeight) };
    this.#show();
  }

  #show() {
    if (!this.drawing) return;
    const { scale, x, y } = this.#chosen ?? this.#fitted();
    Object.assign(this.drawing.style, { left: `${x}px`, top: `${y}px`, width: `${this.#size.width * scale}px`, height: `${this.#size.height * scale}px` });
  }
}

customElements.define("zoom-pane", Pane);
