// The canvas that the viewer's scene is drawn on.
import { createRoot, useFrame, useThree } from '@react-three/fiber';
import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { setConsoleFunction } from 'three';
import { FINE_RATIO, Painter, type Graphics } from './painter';
import { takePicture } from './picture';
import { SoftwarePainter } from './software-painter';
import type { Viewer } from './viewer';

// React Three Fiber makes a three Clock, which three has deprecated. No user can act on that warning.
setConsoleFunction((level: 'log' | 'warn' | 'error', message: string, ...details: unknown[]) => {
  if (!message.includes('Clock: This module has been deprecated')) console[level](message, ...details);
});

interface Props {
  readonly viewer: Viewer;
  readonly graphics: Exclude<Graphics, 'none'>;
}

function Frames({ viewer, graphics }: Props): null {
  const { gl, invalidate, size } = useThree();
  const [painter] = useState(() => new (graphics === 'software' ? SoftwarePainter : Painter)(viewer, gl, invalidate));
  useEffect(() => painter.attach(), [painter]);
  useEffect(() => viewer.offerPictures(() => takePicture(viewer, gl)), [viewer, gl]);
  useEffect(() => viewer.rig.resize(size.width, size.height), [viewer, size]);
  // A priority above 0 takes over the drawing.
  useFrame(() => painter.frame(), 1);
  return null;
}

/** The library's own `Canvas` would do, but it brings all of three into the first load. Returns what undoes it. */
function fillWithCanvas(frame: HTMLElement, { viewer, graphics }: Props): () => void {
  const canvas = frame.appendChild(document.createElement('canvas'));
  canvas.style.display = 'block';
  const root = createRoot(canvas);
  const observer = new ResizeObserver(
    ([
      {
        contentRect: { width, height },
      },
    ]) => {
      if (width === 0 || height === 0) return;
      root
        .configure({
          size: { width, height, top: 0, left: 0 },
          frameloop: 'demand',
          camera: viewer.rig.camera,
          dpr: graphics === 'software' ? 1 : FINE_RATIO,
          gl: { antialias: false, alpha: false },
          legacy: true,
          linear: true,
          flat: true,
        })
        .then(() => root.render(<Frames viewer={viewer} graphics={graphics} />), reportError);
    },
  );
  observer.observe(frame);
  return () => {
    observer.disconnect();
    root.unmount();
    canvas.remove();
  };
}

export function Viewport({ viewer, graphics }: Props): ReactNode {
  const attach = useCallback(
    (frame: HTMLDivElement) => fillWithCanvas(frame, { viewer, graphics }),
    [viewer, graphics],
  );
  return <div ref={attach} style={{ position: 'relative', width: '100%', height: '100%', overflow: 'hidden' }} />;
}
