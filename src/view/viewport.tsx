// The canvas that the viewer's scene is drawn on.
import { Canvas, useFrame, useThree } from '@react-three/fiber';
import { useEffect, useState, type ReactNode } from 'react';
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

export function Viewport({ viewer, graphics }: Props): ReactNode {
  return (
    <Canvas
      frameloop="demand"
      camera={viewer.rig.camera}
      dpr={graphics === 'software' ? 1 : FINE_RATIO}
      gl={{ antialias: false, alpha: false }}
      resize={{ scroll: false }}
      legacy
      linear
      flat
    >
      <Frames viewer={viewer} graphics={graphics} />
    </Canvas>
  );
}
