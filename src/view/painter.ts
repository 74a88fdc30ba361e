// Turns the viewer's scene into pixels on the canvas.
import type { WebGLRenderer } from 'three';
import type { Viewer } from './viewer';

export type Graphics = 'hardware' | 'software' | 'none';

/** Samples a CSS pixel, each way, for smooth edges. Multisampling would miss the edges that shaders cut. */
export const FINE_RATIO = 2;

/** A browser gives a lost context back within about a second, or not at all. */
const RESTORE_MILLISECONDS = 4000;
const STILL_LOST =
  'The browser has taken the 3D view away, as it does when graphics memory runs short. Your work is intact. If the view does not come back, save and reload the page.';

export function detectGraphics(): Graphics {
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) return 'none';
  const names = gl.getExtension('WEBGL_debug_renderer_info');
  const name = String(gl.getParameter(names ? names.UNMASKED_RENDERER_WEBGL : gl.RENDERER));
  return /swiftshader|llvmpipe|software|basic render/i.test(name) ? 'software' : 'hardware';
}

/** For a GPU: it draws everything, finely, in the animation frame after a change. */
export class Painter {
  constructor(
    protected readonly viewer: Viewer,
    protected readonly renderer: WebGLRenderer,
    protected readonly requestFrame: () => void,
  ) {}

  /** Follows the viewer's changes, until the function that is returned is called. */
  attach(): () => void {
    const { viewer, renderer } = this;
    const listening = new AbortController();
    let patience: number | undefined;
    const lose = (): void =>
      void (patience = window.setTimeout(() => viewer.onFault?.(STILL_LOST), RESTORE_MILLISECONDS));
    const restore = (): void => (clearTimeout(patience), viewer.changed());
    renderer.autoClear = false;
    renderer.domElement.addEventListener('webglcontextlost', lose, { signal: listening.signal });
    renderer.domElement.addEventListener('webglcontextrestored', restore, { signal: listening.signal });
    viewer.onChange = () => this.requestFrame();
    return () => {
      listening.abort();
      clearTimeout(patience);
      viewer.onChange = undefined;
      viewer.frameDrawn();
    };
  }

  /** To be called in each animation frame that was requested. */
  frame(): void {
    this.viewer.prepareFrame(performance.now());
    this.clear();
    this.draw();
    this.viewer.frameDrawn();
    this.viewer.frameShown();
  }

  protected clear(): void {
    this.renderer.setClearColor(this.viewer.materials.uniforms.background.value);
    this.renderer.clear();
  }

  /** Draws one layer of the scene, or all. */
  protected draw(layer?: number): void {
    const { scene, rig } = this.viewer;
    if (layer === undefined) rig.camera.layers.enableAll();
    else rig.camera.layers.set(layer);
    this.renderer.render(scene, rig.camera);
  }
}
