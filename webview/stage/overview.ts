// A small map of a picture that is not all in view. Pressing or dragging on it moves the view there.
import type { Point } from '../../src/picture/diagram';
import type { Rectangle, Scene } from '../../src/picture/scene';
import type { Emphasis } from './emphasis';
import { holds } from './framing';

const [WIDEST, TALLEST] = [120, 90];

export class Overview {
  readonly canvas = document.createElement('canvas');
  private bounds: Rectangle = { left: 0, top: 0, width: 1, height: 1 };

  constructor(goTo: (point: Point) => void) {
    const { canvas } = this;
    canvas.className = 'overview';
    canvas.title = 'Overview: press to go there';
    canvas.hidden = true;
    const follow = ({ offsetX, offsetY }: PointerEvent): void => {
      const { left, top, width, height } = this.bounds;
      goTo({ x: left + (offsetX / canvas.clientWidth) * width, y: top + (offsetY / canvas.clientHeight) * height });
    };
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      follow(event);
    });
    canvas.addEventListener('pointermove', (event) => canvas.hasPointerCapture(event.pointerId) && follow(event));
  }

  draw({ nodes, bounds }: Scene, emphasis: Emphasis, inView: Rectangle): void {
    const { canvas } = this;
    const context = canvas.getContext('2d');
    canvas.hidden = nodes.length === 0 || holds(inView, bounds);
    if (canvas.hidden || !context) return;
    this.bounds = bounds;
    const scale = Math.min(WIDEST / bounds.width, TALLEST / bounds.height);
    const pixels = scale * devicePixelRatio;
    canvas.style.width = `${bounds.width * scale}px`;
    canvas.style.height = `${bounds.height * scale}px`;
    canvas.width = Math.ceil(bounds.width * pixels);
    canvas.height = Math.ceil(bounds.height * pixels);
    context.setTransform(pixels, 0, 0, pixels, -bounds.left * pixels, -bounds.top * pixels);
    const style = getComputedStyle(canvas);
    const [plain, lit] = [style.getPropertyValue('--edge'), style.getPropertyValue('--lit')];
    for (const node of nodes) {
      const isLit = emphasis.pointsAt(node.name);
      const [width, height] = [node.width, node.height].map((length) => Math.max(length, (isLit ? 5 : 1) / scale));
      context.fillStyle = isLit ? lit : plain;
      context.fillRect(node.x - width / 2, node.y - height / 2, width, height);
    }
    context.strokeStyle = lit;
    context.lineWidth = 1.5 / scale;
    context.strokeRect(inView.left, inView.top, inView.width, inView.height);
  }
}
