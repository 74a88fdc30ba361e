// Draws for a machine with no GPU, where each frame is paid for by the cores that the simulation runs on.
import { DepthTexture, Vector2, WebGLRenderTarget } from 'three';
import { Drift } from './drift';
import { Layer } from './layers';
import { FINE_RATIO, Painter } from './painter';

/** How long the picture must be still before it is drawn again finely. */
const STILL_MILLISECONDS = 300;
const COARSE_WIRE_STRENGTH = 0.66;

type Quality = 'coarse' | 'fine';

interface Picture {
  readonly canvas: HTMLCanvasElement;
  image?: ImageData;
}

/**
 * It draws with one sample a pixel while anything moves, and keeps the backdrop from frame to frame. It draws off
 * screen and copies each finished picture to a plain canvas, as the page's thread would stand and wait for a WebGL one.
 */
export class SoftwarePainter extends Painter {
  private readonly backdrop = new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1) });
  private readonly coarse = new WebGLRenderTarget();
  private readonly fine = new WebGLRenderTarget();
  /** Each target has a canvas of its own, because resizing one stalls the page just as things begin to move. */
  private readonly pictures = new Map<WebGLRenderTarget, Picture>(
    [this.coarse, this.fine].map((target) => [target, { canvas: document.createElement('canvas') }]),
  );
  private busy = false;
  private stillTimer?: number;

  override attach(): () => void {
    const detach = super.attach();
    this.viewer.drift = new Drift();
    this.renderer.domElement.style.visibility = 'hidden';
    for (const { canvas } of this.pictures.values()) {
      // WebGL's rows run from the bottom up.
      canvas.style.cssText = 'position: absolute; inset: 0; width: 100%; height: 100%; scale: 1 -1';
      this.renderer.domElement.after(canvas);
    }
    return () => {
      clearTimeout(this.stillTimer);
      for (const { canvas } of this.pictures.values()) canvas.remove();
      detach();
    };
  }

  override frame(): void {
    const { viewer, renderer, backdrop, coarse } = this;
    if (this.busy || !viewer.stale || viewer.awaitsPositions) return;
    const { backdropChanged } = viewer.prepareFrame(performance.now());
    viewer.materials.uniforms.wireStrength.value = COARSE_WIRE_STRENGTH;
    this.begin(coarse, 1);
    this.begin(backdrop, 1);
    if (backdropChanged) {
      this.clear();
      this.draw(Layer.backdrop);
    }
    // Copying colours is almost free, but depths are not, so atoms look the backdrop's up where they need them.
    renderer.copyFramebufferToTexture(coarse.texture);
    renderer.setRenderTarget(coarse);
    renderer.clearDepth();
    viewer.materials.setBackdropDepths(backdrop.depthTexture);
    this.draw(Layer.moving);
    viewer.materials.setBackdropDepths(null);
    viewer.frameDrawn();
    void this.show(coarse, 'coarse');
  }

  private awaitStillness(): void {
    const { viewer } = this;
    const check = (): void => (viewer.atLeisure && viewer.settled ? this.drawFinely() : this.awaitStillness());
    this.stillTimer = window.setTimeout(check, STILL_MILLISECONDS);
  }

  private drawFinely(): void {
    this.viewer.materials.uniforms.wireStrength.value = 1;
    this.begin(this.fine, FINE_RATIO);
    this.clear();
    this.draw();
    // The page copies a canvas whenever its layers change, so that has no more pixels than the screen can show.
    void this.show(devicePixelRatio < 1.5 ? this.shrinkFine() : this.fine, 'fine');
  }

  private shrinkFine(): WebGLRenderTarget {
    const { renderer, fine, coarse } = this;
    const gl = renderer.getContext() as WebGL2RenderingContext;
    const bound = (): WebGLFramebuffer => gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer;
    const source = bound();
    this.begin(coarse, 1);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source);
    gl.blitFramebuffer(
      0,
      0,
      fine.width,
      fine.height,
      0,
      0,
      coarse.width,
      coarse.height,
      gl.COLOR_BUFFER_BIT,
      gl.LINEAR,
    );
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound());
    return coarse;
  }

  private begin(target: WebGLRenderTarget, ratio: number): void {
    const { x, y } = this.renderer.getDrawingBufferSize(new Vector2());
    target.setSize(ratio * Math.max(1, x), ratio * Math.max(1, y));
    this.renderer.setRenderTarget(target);
  }

  private putUp(canvas: HTMLCanvasElement, image: ImageData, kind: Quality): void {
    if (canvas.dataset.picture !== kind) canvas.dataset.picture = kind;
    const { width, height } = image;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    canvas.getContext('2d', { alpha: false })?.putImageData(image, 0, 0);
    for (const other of this.pictures.values())
      other.canvas.style.visibility = other.canvas === canvas ? 'visible' : 'hidden';
  }

  private async show(target: WebGLRenderTarget, kind: Quality): Promise<void> {
    const { pictures, viewer } = this;
    const { width, height } = target;
    const picture = pictures.get(target);
    if (!picture) return;
    const { canvas, image: last } = picture;
    const image = (picture.image =
      last?.width === width && last.height === height ? last : new ImageData(width, height));
    clearTimeout(this.stillTimer);
    this.busy = true;
    try {
      await this.renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height, new Uint8Array(image.data.buffer));
      // A fine picture is costly to put up, and not worth it if things have begun to move again.
      if (kind === 'coarse' || (viewer.atLeisure && !viewer.stale)) this.putUp(canvas, image, kind);
    } catch (error) {
      // Everything is drawn again when a lost context comes back.
      if (!this.renderer.getContext().isContextLost()) throw error;
    } finally {
      this.busy = false;
      viewer.frameShown();
    }
    if (viewer.stale) this.requestFrame();
    else if (kind === 'coarse' || !viewer.atLeisure) this.awaitStillness();
  }
}
