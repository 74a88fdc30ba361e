// The view as a PNG.
import { WebGLRenderTarget, type WebGLRenderer } from 'three';
import { UserError } from '../base/errors';
import { sleep } from '../base/sleep';
import { FINE_RATIO } from './painter';
import type { Viewer } from './viewer';

/** A contour that follows moving atoms is never finished, so the wait for it has an end. */
const PATIENCE_MILLISECONDS = 5000;
const LOOK_AGAIN_MILLISECONDS = 50;

/** Readies a frame once the camera has arrived and the density is contoured. A hidden tab gets no frames by itself. */
async function readyFrame(viewer: Viewer): Promise<void> {
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    viewer.prepareFrame(performance.now());
    // The painter has yet to draw whatever that took up.
    viewer.changed();
    if (!viewer.unfinished || performance.now() > deadline) return;
    await sleep(LOOK_AGAIN_MILLISECONDS);
  }
}

function draw(viewer: Viewer, renderer: WebGLRenderer, target: WebGLRenderTarget): void {
  const { scene, rig, markers, materials } = viewer;
  const before = renderer.getRenderTarget();
  materials.uniforms.wireStrength.value = 1;
  markers.mesh.visible = false;
  rig.camera.layers.enableAll();
  renderer.setRenderTarget(target);
  renderer.setClearColor(materials.uniforms.background.value);
  renderer.clear();
  renderer.render(scene, rig.camera);
  renderer.setRenderTarget(before);
  markers.mesh.visible = true;
}

/** WebGL's rows run from the bottom up, and its alpha holds whatever blending left there. */
async function encode(pixels: ImageData): Promise<Blob> {
  const { width, height } = pixels;
  const [raw, upright] = [0, 1].map(() => new OffscreenCanvas(width, height).getContext('2d', { alpha: false }));
  if (!raw || !upright) throw new UserError('The browser has no memory for a picture of this size.');
  for (let alpha = 3; alpha < pixels.data.length; alpha += 4) pixels.data[alpha] = 255;
  raw.putImageData(pixels, 0, 0);
  upright.scale(1, -1);
  upright.drawImage(raw.canvas, 0, -height);
  return upright.canvas.convertToBlob({ type: 'image/png' });
}

/** With the screen's own pixels, and at least two to a CSS pixel. The centre's cross and a tug's arrow are left out. */
export async function takePicture(viewer: Viewer, renderer: WebGLRenderer): Promise<Blob> {
  await readyFrame(viewer);
  if (renderer.getContext().isContextLost()) throw new UserError('The view is not being drawn, so it cannot be saved.');
  const { clientWidth, clientHeight } = renderer.domElement;
  const greatest = renderer.capabilities.maxTextureSize / Math.max(clientWidth, clientHeight);
  const ratio = Math.min(Math.max(FINE_RATIO, devicePixelRatio), greatest);
  const [width, height] = [clientWidth, clientHeight].map((length) => Math.max(1, Math.round(ratio * length)));
  const target = new WebGLRenderTarget(width, height);
  const pixels = new ImageData(width, height);
  try {
    draw(viewer, renderer, target);
    await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height, new Uint8Array(pixels.data.buffer));
  } finally {
    target.dispose();
  }
  return encode(pixels);
}
