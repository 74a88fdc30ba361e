// How maps and a crystal's observations are stored.
import { MAX_MAP_SAMPLES, sampleCount } from '../../../density/allocate';
import type { Observations } from '../../../density/crystal/observations';
import type { MapFilter } from '../../../density/filter';
import type { DensityGrid, DensityMap, DensityStatistics } from '../../../density/grid';
import type { ReflectionColumn, Reflections } from '../../../density/reflections';
import type { FileMap, StoredBox } from '../../../formats/maps/file-map';
import type { ObservationChoice, ObservedData } from '../../../formats/maps/observed-columns';
import { cross, dot } from '../../../math/vec3';
import type { Diffraction } from '../../diffraction';
import type { MapTreatment } from '../../events/maps';
import type { KeptMap } from '../../map-versions';
import type { MapDisplay } from '../../protocol';
import { demand } from '../parts';
import * as s from '../shapes';
import { affine, cell, operators } from './space';

const size = s.checked(s.triple(s.integer), (lengths) =>
  demand(Math.min(...lengths) > 0 && sampleCount(lengths) <= MAX_MAP_SAMPLES, 'must be from 1 to 1,024³ samples'),
);

const grid = s.checked(
  s.struct<DensityGrid>({ size, values: s.samples, toWorld: affine, periodic: s.flag }),
  ({ size: lengths, values, toWorld: { axes } }, { mayLackSamples }) => {
    if (values.length > 0 || !mayLackSamples) s.demandLengths({ values }, sampleCount(lengths));
    demand(dot(axes[0], cross(axes[1], axes[2])) !== 0, 'has voxels of no volume');
  },
);

const statistics = s.struct<DensityStatistics>({ mean: s.number, sigma: s.number, min: s.number, max: s.number });

const MAP_FIELDS: s.Fields<DensityMap> = {
  name: s.text,
  grid: s.part(grid),
  statistics,
  kind: s.oneOf('em', 'xray', 'difference'),
  resolution: s.optional(s.number),
  estimated: s.optional(s.flag),
  filtered: s.optional(s.text),
};

const pulling = s.optional(s.part(s.struct<DensityMap>(MAP_FIELDS)));

const box = s.struct<StoredBox>({
  sampling: s.triple(s.integer),
  start: s.triple(s.integer),
  size,
  statistics,
  spaceGroup: s.integer,
  operators,
});

const map = s.converted<DensityMap, FileMap>(
  s.part(s.struct<FileMap>({ ...MAP_FIELDS, stored: s.optional(box), pulling })),
  (value) => value,
  (stored) => stored,
);

const treatment = s.struct<MapTreatment>({
  filter: s.optional(
    s.struct<MapFilter>({ bFactor: s.number, lowPass: s.optional(s.positive), highPass: s.optional(s.positive) }),
  ),
  resolution: s.optional(s.positive),
  estimated: s.optional(s.flag),
  role: s.optional(s.oneOf('held-out', 'replaced')),
});

export const keptMap = s.struct<KeptMap>({
  id: s.integer,
  opened: map,
  map,
  pulling,
  treatment: s.optional(treatment),
  display: s.struct<MapDisplay>({
    level: s.number,
    style: s.oneOf('mesh', 'surface'),
    extent: s.oneOf('spotlight', 'selection'),
    visible: s.flag,
  }),
  weight: s.number,
  beforeRole: s.optional(s.struct({ weight: s.number, visible: s.flag })),
});

const column = s.struct<ReflectionColumn>({
  label: s.text,
  type: s.oneOf('amplitude', 'intensity', 'sigma', 'phase', 'weight', 'flag', 'other'),
  values: s.sparseFloat32s,
});

const reflections = s.checked(
  s.struct<Reflections>({ cell, operators, indices: s.int32s, columns: s.list(column) }),
  ({ indices, columns }) => columns.forEach(({ values }) => s.demandLengths({ values }, indices.length / 3)),
);

const observations = s.checked(
  s.struct<Observations>({
    cell,
    operators,
    indices: s.int32s,
    amplitudes: s.float32s,
    sigmas: s.float32s,
    free: s.uint8s,
    resolution: s.positive,
  }),
  ({ indices, amplitudes, sigmas, free }) => s.demandLengths({ amplitudes, sigmas, free }, indices.length / 3),
);

export const diffraction = s.struct<Diffraction>({
  name: s.text,
  data: s.part(
    s.struct<ObservedData>({
      reflections,
      observations,
      label: s.text,
      origin: s.text,
      free: s.optional(s.struct({ label: s.text, rule: s.text })),
    }),
  ),
  choice: s.struct<ObservationChoice>({
    observed: s.optional(s.text),
    freeFlags: s.optional(s.text),
    freeValue: s.optional(s.number),
  }),
  radiation: s.oneOf('xray', 'electron', 'neutron'),
  model: s.optional(s.integer),
  maps: s.list(map),
  live: s.flag,
});
