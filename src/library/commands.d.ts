// The arguments of every command. Generated from their declarations by `npx vitest run manual/commands -u`.

/** x, y and z in Å. */
export type Point = readonly [number, number, number];

export interface Commands {
  /** Opens a file, or downloads an entry such as 1ubi, emdb:1234, af:P69905 or ccd:ATP. A session takes the place of what is open. The keywords are for maps. */
  open: {
    /** FILE */
    readonly file: string;
    /** LABEL */
    readonly amplitude?: string;
    /** LABEL */
    readonly phase?: string;
    /** LABEL */
    readonly weight?: string;
    readonly difference?: boolean;
    /** Å */
    readonly voxelSize?: number;
    /** FACTOR */
    readonly magnification?: number;
    readonly normalize?: boolean;
  };
  /** Opens a demo: a crystal structure with mistakes to repair, or a model to fit to a simulated cryo-EM map. */
  demo: {
    readonly name: 'crystal' | 'cryo-em';
  };
  /** In the page, brings back unsaved work that autosave has on offer: by default the latest. */
  restore: {
    /** AUTOSAVE */
    readonly id?: string;
  };
  /** Closes a model or map. Undo brings it back. */
  close: {
    /** #ID */
    readonly id: number;
  };
  /** Saves a model (.pdb, .cif, .bcif), minimised if it is being simulated, or a map (.mrc, .xplor); add .gz to compress. Saves everything as a session (.pliant). Saves restraints as .json, and in the page the view as .png. */
  save: {
    /** FILE */
    readonly file: string;
    /** #ID */
    readonly model?: number;
    /** #ID */
    readonly map?: number;
    readonly addedAtoms?: boolean;
    readonly dialect?:
      | 'wwpdb'
      | 'pdb2'
      | 'xplor'
      | 'charmm'
      | 'gromacs'
      | 'diana'
      | 'sybyl'
      | 'msi'
      | 'ucsf'
      | 'bmrb'
      | 'amber'
      | 'cif'
      | 'cns'
      | 'midas'
      | 'pdb92';
  };
  /** Selects these atoms and no others. */
  select: {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Adds atoms to the selection. */
  'select add': {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Takes atoms out of the selection. */
  'select subtract': {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Selects nothing. */
  'select clear': Readonly<Record<string, never>>;
  /** Centres the view on some atoms, or on everything. */
  view: {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Shows a model or map. */
  show: {
    /** #ID */
    readonly id: number;
  };
  /** Hides a model or map. A hidden map still pulls. */
  hide: {
    /** #ID */
    readonly id: number;
  };
  /** Sets a map's contour (in its own units, or in σ above its mean), its look, and how strongly it pulls. */
  volume: {
    /** #ID */
    readonly id: number;
    /** VALUE */
    readonly level?: number;
    /** VALUE */
    readonly sigma?: number;
    readonly style?: 'mesh' | 'surface';
    readonly extent?: 'spotlight' | 'selection';
    /** FACTOR */
    readonly weight?: number;
  };
  /** Simulates some atoms and their surroundings: by default the selection, or else the whole active model. */
  'sim start': {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Pauses the simulation. */
  'sim pause': Readonly<Record<string, never>>;
  /** Carries on after a pause. */
  'sim resume': Readonly<Record<string, never>>;
  /** Minimises once, or for so many evaluations under any tug. With `only`, switches between minimising alone and dynamics. */
  'sim minimize': {
    readonly only?: boolean;
    /** N */
    readonly evaluations?: number;
    /** N */
    readonly batches?: number;
  };
  /** Runs this many steps of dynamics, and returns when they are done. A tug advances once a batch, so more batches pull faster. */
  'sim steps': {
    /** N */
    readonly count: number;
    /** N */
    readonly batches?: number;
  };
  /** Says how far the simulation has got, and how often it has had to recover from instability. */
  'sim status': Readonly<Record<string, never>>;
  /** Stops the simulation, keeping the model as it is (minimised), or as at the last checkpoint or the start. */
  'sim stop': {
    readonly keep?: 'current' | 'checkpoint' | 'start';
  };
  /** Changes a simulation setting, or resets it with the value 'default'. With no value, shows it. */
  set: {
    readonly name?:
      | 'temperature'
      | 'smoothing'
      | 'coarse'
      | 'coarseBlur'
      | 'backend'
      | 'preset'
      | 'solvent'
      | 'cutoff'
      | 'integrator'
      | 'timeStep'
      | 'errorTolerance'
      | 'friction'
      | 'rigidBonds'
      | 'rigidWater'
      | 'softCoreDynamics'
      | 'softCoreMinimize'
      | 'hydrogensFeelMaps'
      | 'tugStiffness'
      | 'tugMaxForce'
      | 'peptideStiffness'
      | 'restraintMaxForce'
      | 'pinStiffness'
      | 'distanceStiffness'
      | 'torsionStiffness'
      | 'torsionTolerance'
      | 'rotamerStiffness'
      | 'rotamerTolerance'
      | 'paddingResidues'
      | 'mobileShell'
      | 'fixedShell'
      | 'stepsPerBatch'
      | 'minimizeIterations'
      | 'seed';
    /** VALUE */
    readonly value?: string | number | boolean;
  };
  /** Pulls atoms until released, so that the gripped one (by default the first) goes to a point or by a shift, in Å. */
  tug: {
    /** ATOMS */
    readonly atoms: string;
    /** X,Y,Z */
    readonly to?: Point;
    /** X,Y,Z */
    readonly by?: Point;
    /** ATOM */
    readonly grip?: string;
  };
  /** Lets go. */
  'tug release': Readonly<Record<string, never>>;
  /** Sets how strongly some atoms feel a map, or all open maps: 1 is as usual, and 0 not at all. */
  weight: {
    /** ATOMS */
    readonly atoms: string;
    /** FACTOR */
    readonly factor: number;
    /** #ID */
    readonly map?: number;
  };
  /** Fits a whole model by gradient steps on its cross-correlation with a map, which alternate with dynamics at 300 K in vacuum. The atoms given, or else all heavy atoms, are steered. */
  'fit steered': {
    /** ATOMS */
    readonly atoms?: string;
    /** #ID */
    readonly map?: number;
    /** N */
    readonly iterations?: number;
    /** N */
    readonly steps?: number;
    /** KJ/MOL/Å */
    readonly pull?: number;
    /** KJ/MOL/Å */
    readonly endPull?: number;
    /** N */
    readonly gradientSteps?: number;
    /** Å */
    readonly stepSize?: number;
    /** N */
    readonly box?: number;
    readonly bFactors?: boolean;
  };
  /** Holds two atoms at a distance, by default their present one, with a spring (kJ/mol/Å²) that tops out. */
  'restrain distance': {
    /** ATOM */
    readonly first: string;
    /** ATOM */
    readonly second: string;
    /** Å */
    readonly target?: number;
    /** K */
    readonly stiffness?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Pins atoms where they are, to a point, or a shift away, in Å. Hydrogens are pinned only if named alone. */
  'restrain pin': {
    /** ATOMS */
    readonly atoms: string;
    /** X,Y,Z */
    readonly to?: Point;
    /** X,Y,Z */
    readonly by?: Point;
    /** K */
    readonly stiffness?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Restrains a named torsion of each residue to an angle, by default its present one. */
  'restrain torsion': {
    readonly name: 'phi' | 'psi' | 'omega' | 'chi1' | 'chi2' | 'chi3' | 'chi4';
    /** RESIDUES */
    readonly atoms: string;
    /** DEGREES */
    readonly target?: number;
    readonly form?: 'flat' | 'adaptive' | 'range';
    /** DEGREES */
    readonly tolerance?: number;
    /** κ */
    readonly kappa?: number;
    /** K */
    readonly stiffness?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Restrains the torsion of any four atoms to an angle, by default its present one. */
  'restrain dihedral': {
    /** ATOM */
    readonly first: string;
    /** ATOM */
    readonly second: string;
    /** ATOM */
    readonly third: string;
    /** ATOM */
    readonly fourth: string;
    /** DEGREES */
    readonly target?: number;
    readonly form?: 'flat' | 'adaptive' | 'range';
    /** DEGREES */
    readonly tolerance?: number;
    /** κ */
    readonly kappa?: number;
    /** K */
    readonly stiffness?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Holds two atoms at a distance with a restraint that lets go if the model disagrees strongly. */
  'restrain adaptive': {
    /** ATOM */
    readonly first: string;
    /** ATOM */
    readonly second: string;
    /** Å */
    readonly target?: number;
    /** Å */
    readonly tolerance?: number;
    /** Å */
    readonly width?: number;
    /** kJ/mol */
    readonly strength?: number;
    /** α */
    readonly alpha?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Keeps a distance between two bounds. Past a margin its energy is linear, or levels off at an asymptote. */
  'restrain range': {
    /** ATOM */
    readonly first: string;
    /** ATOM */
    readonly second: string;
    /** Å */
    readonly lower: number;
    /** Å */
    readonly upper: number;
    /** Å */
    readonly margin?: number;
    /** kJ/mol */
    readonly asymptote?: number;
    /** K */
    readonly stiffness?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Gives a distance a smooth energy through values (kJ/mol) spaced evenly from one length to another. */
  'restrain profile': {
    /** ATOM */
    readonly first: string;
    /** ATOM */
    readonly second: string;
    /** Å */
    readonly from: number;
    /** Å */
    readonly to: number;
    /** E,E… */
    readonly energies: readonly number[];
    /** FACTOR */
    readonly scale?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Restrains the direction between two nuclei by their residual dipolar coupling. */
  'restrain coupling': {
    /** ATOM */
    readonly first: string;
    /** ATOM */
    readonly second: string;
    /** Hz */
    readonly observed: number;
    /** N */
    readonly alignment?: number;
    /** Hz·Å³ */
    readonly kappa?: number;
    /** Hz */
    readonly tolerance?: number;
    /** Hz */
    readonly linearAfter?: number;
    /** K */
    readonly stiffness?: number;
    /** NAME */
    readonly set?: string;
  };
  /** Opens restraints as `open` does, with choices for a list of distances that leaves things unsaid. */
  'restrain open': {
    /** FILE */
    readonly file: string;
    /** N|PERCENT% */
    readonly active?: number | `${number}%`;
    /** Å */
    readonly upper?: number;
    /** NAME */
    readonly atom?: string;
    /** ID */
    readonly chain?: string;
    /** #ID */
    readonly model?: number;
  };
  /** Lists restraints, the most violated first: all, or those on some atoms, of a kind, in a set or with ids. */
  'restrain list': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
    /** N */
    readonly limit?: number;
  };
  /** Sets parameters of the restraints chosen as for `restrain list`, or makes them `stronger` by a factor. */
  'restrain adjust': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
    /** FACTOR */
    readonly stronger?: number;
    /** N */
    readonly x?: number;
    /** N */
    readonly y?: number;
    /** N */
    readonly z?: number;
    /** N */
    readonly stiffness?: number;
    /** N */
    readonly target?: number;
    /** N */
    readonly tolerance?: number;
    /** N */
    readonly width?: number;
    /** N */
    readonly strength?: number;
    /** N */
    readonly alpha?: number;
    /** N */
    readonly tie?: number;
    /** N */
    readonly kappa?: number;
    /** N */
    readonly r1?: number;
    /** N */
    readonly r2?: number;
    /** N */
    readonly r3?: number;
    /** N */
    readonly r4?: number;
    /** N */
    readonly asymptote?: number;
    /** N */
    readonly from?: number;
    /** N */
    readonly to?: number;
    /** N */
    readonly scale?: number;
    /** N */
    readonly observed?: number;
    /** N */
    readonly alignment?: number;
    /** N */
    readonly linearAfter?: number;
  };
  /** Moves a pin's target to a point. With `continuing`, undo takes it back together with the move before it. */
  'restrain move': {
    /** PIN */
    readonly id: number;
    /** X,Y,Z */
    readonly to: Point;
    /** #ID */
    readonly model?: number;
    readonly continuing?: boolean;
  };
  /** Switches restraints off, and keeps them. */
  'restrain off': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
  };
  /** Switches restraints on again. */
  'restrain on': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
  };
  /** Removes restraints, chosen as for `restrain list`. */
  'restrain release': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
  };
  /** Makes restraints a group, in which only those lowest in energy act: by default, one. */
  'restrain group': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
    /** N|PERCENT% */
    readonly active?: number | `${number}%`;
  };
  /** Puts restraints, or the groups that they are in, into a collection where only those lowest in energy act. */
  'restrain collection': {
    /** NAME */
    readonly name: string;
    /** N|PERCENT% */
    readonly active: number | `${number}%`;
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
  };
  /** Changes how many of a collection's members act. */
  'restrain active': {
    /** COLLECTION */
    readonly name: string;
    /** N|PERCENT% */
    readonly active: number | `${number}%`;
    /** #ID */
    readonly model?: number;
  };
  /** Takes restraints out of their groups and collections, so that they always act. */
  'restrain ungroup': {
    /** ATOMS */
    readonly atoms?: string;
    readonly reach?: 'any' | 'all' | 'across';
    readonly kind?:
      | 'pin'
      | 'distance'
      | 'torsion'
      | 'adaptiveDistance'
      | 'adaptiveTorsion'
      | 'distanceRange'
      | 'hyperbolicDistance'
      | 'torsionRange'
      | 'distanceProfile'
      | 'torsionProfile'
      | 'mixture'
      | 'coupling'
      | 'grid';
    /** NAME */
    readonly set?: string;
    /** N,N… */
    readonly id?: readonly number[];
    /** #ID */
    readonly model?: number;
  };
  /** Holds atoms and their hydrogens exactly where they are, in this simulation and in later ones. */
  fix: {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Lets fixed atoms move again: by default, all of them. */
  free: {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Lets residues pass through all others until it is ended. Starts a simulation there if none is running. */
  passthrough: {
    /** RESIDUES */
    readonly atoms: string;
  };
  /** Ends pass-through, and gently parts atoms that overlap. */
  'passthrough end': Readonly<Record<string, never>>;
  /** Lists the helices and strands that the coordinates show, by the rules of Kabsch and Sander. */
  dssp: {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Pulls residues into an α helix. */
  'restrain helix': {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Pulls residues into a β strand, shaped for an antiparallel sheet unless you say otherwise. */
  'restrain strand': {
    /** ATOMS */
    readonly atoms: string;
    readonly sheet?: 'antiparallel' | 'parallel';
  };
  /** Holds the helices and sheets that are there: their φ and ψ, and their hydrogen bonds. */
  'restrain secondary': {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Holds the base pairs that some nucleotides are in. Given a second strand, pairs the two antiparallel. */
  'restrain basepairs': {
    /** ATOMS */
    readonly atoms?: string;
    /** ATOMS */
    readonly with?: string;
  };
  /** Holds the present local shape with adaptive distances and torsions, which let go where the map insists. */
  'restrain self': {
    /** ATOMS */
    readonly atoms?: string;
    readonly plddt?: boolean;
    /** FILE */
    readonly pae?: string;
    readonly distances?: boolean;
    readonly torsions?: boolean;
    readonly sideChains?: boolean;
    /** Å */
    readonly cutoff?: number;
    /** KJ/MOL */
    readonly strength?: number;
    /** SHARE */
    readonly tolerance?: number;
    /** FACTOR */
    readonly width?: number;
    /** FACTOR */
    readonly fallOff?: number;
    /** KJ/MOL/RAD² */
    readonly torsionStiffness?: number;
  };
  /** Restrains to the local shape of another model or chain. plddt and pae weight by a prediction's confidence. */
  'restrain reference': {
    /** ATOMS */
    readonly atoms: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly plddt?: boolean;
    /** FILE */
    readonly pae?: string;
    readonly distances?: boolean;
    readonly torsions?: boolean;
    readonly sideChains?: boolean;
    /** Å */
    readonly cutoff?: number;
    /** KJ/MOL */
    readonly strength?: number;
    /** SHARE */
    readonly tolerance?: number;
    /** FACTOR */
    readonly width?: number;
    /** FACTOR */
    readonly fallOff?: number;
    /** KJ/MOL/RAD² */
    readonly torsionStiffness?: number;
    /** Å */
    readonly rigidity?: number;
  };
  /** Turns over the peptide bond before a residue, or with ifBetter only if it then fits the map better. Starts a simulation there if none is running. */
  pepflip: {
    /** RESIDUE */
    readonly atoms: string;
    readonly ifBetter?: boolean;
  };
  /** Makes the peptide bond before a residue cis, or trans if it is cis. Starts a simulation there if none is running. */
  cisflip: {
    /** RESIDUE */
    readonly atoms: string;
  };
  /** Gives a chiral centre the other hand. Starts a simulation there if none is running. */
  chiralflip: {
    /** ATOM */
    readonly atoms: string;
  };
  /** Turns the last χ of a side chain by 180°, as Asn, Gln and His often need. Starts a simulation there if none is running. */
  sideflip: {
    /** RESIDUE */
    readonly atoms: string;
  };
  /** Sets a side chain to a named rotamer, or to the 'best' for the density. Alone, lists them. Starts a simulation there if none is running. */
  rotamer: {
    /** RESIDUE */
    readonly atoms: string;
    /** NAME */
    readonly name?: string;
    readonly restrain?: boolean;
  };
  /** Slides a stretch of protein along its own path by N residues, towards the C terminus if N is positive. Starts a simulation there if none is running. */
  shift: {
    /** RESIDUES */
    readonly atoms: string;
    /** N */
    readonly by: number;
  };
  /** Makes a residue a standard amino acid or nucleotide, with the rotamer that suits the density and its neighbours. */
  mutate: {
    /** RESIDUE */
    readonly atoms: string;
    /** NAME */
    readonly name: string;
  };
  /** Builds one more residue onto a terminus or a break: by default the one that the file's sequence has there, or else alanine or adenosine. */
  'add residue': {
    /** RESIDUE */
    readonly atoms: string;
    /** NAME */
    readonly name?: string;
    readonly side?: 'before' | 'after';
  };
  /** Adds a water at a point, or on the peak of density beside it unless fit is false. */
  'add water': {
    /** X,Y,Z */
    readonly at: Point;
    readonly fit?: boolean;
    /** #ID */
    readonly model?: number;
  };
  /** Adds an ion or a compound at a point, by its id or its SDF file's name, and fits it there unless fit is false. */
  'add ligand': {
    /** NAME */
    readonly name: string;
    /** X,Y,Z */
    readonly at: Point;
    readonly fit?: boolean;
    /** #ID */
    readonly model?: number;
  };
  /** Deletes atoms or whole residues. */
  delete: {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Deletes side chains beyond CB, and bases. Mutating a residue to its own kind builds them again. */
  trim: {
    /** RESIDUES */
    readonly atoms: string;
  };
  /** Makes the missing heavy atoms that Pliant built part of the model, so that they are saved. */
  keep: {
    /** ATOMS */
    readonly atoms: string;
  };
  /** Keeps one alternate location of some residues and deletes the others. To simulate one and keep all, see residue. */
  altloc: {
    /** RESIDUES */
    readonly atoms: string;
    /** ID */
    readonly id: string;
  };
  /** Bonds two atoms of different residues, or binds one to a metal. `bond sel` takes two selected atoms. */
  bond: {
    /** ATOM */
    readonly atoms: string;
    /** ATOM */
    readonly other?: string;
  };
  /** Breaks a bond between two residues, or a metal contact. It does not come back by distance. */
  unbond: {
    /** ATOM */
    readonly atoms: string;
    /** ATOM */
    readonly other?: string;
  };
  /** Breaks a cysteine's disulfide, or if it has none makes one with the nearest free cysteine. */
  disulfide: {
    /** RESIDUE */
    readonly atoms: string;
  };
  /** Scores the active model, minimised if it is being simulated. A map that is named is used from then on. */
  validate: {
    /** #ID */
    readonly map?: number;
  };
  /** Stops the scoring of the whole model, which then waits for `validate`. */
  'validate cancel': Readonly<Record<string, never>>;
  /** Switches the scoring of residues while a simulation moves them. */
  'validate live': {
    readonly live: boolean;
  };
  /** Shows or hides the marks on the model: all of them, or by kind. */
  'validate marks': {
    readonly all?: boolean;
    readonly backbone?: boolean;
    readonly rotamers?: boolean;
    readonly peptides?: boolean;
    readonly clashes?: boolean;
    readonly strain?: boolean;
  };
  /** Compares two states of the active model by their figures, and shows them as ghosts. Each is a checkpoint, opened, start (of this simulation) or now, which is the default for the second. */
  'validate compare': {
    /** STATE */
    readonly from: string;
    /** STATE */
    readonly to?: string;
  };
  /** Shows a state of the active model as a ghost. With no state, takes the ghosts away. */
  'validate ghost': {
    /** STATE */
    readonly state?: string;
  };
  /** Scores the active model and saves a report (.html), everything as data (.json), or one table (.csv). */
  'validate save': {
    /** FILE */
    readonly file: string;
    readonly table?: 'residues' | 'problems';
  };
  /** Lists the active model's worst problems: 20 of them, unless told. */
  'problem list': {
    /** N */
    readonly most?: number;
  };
  /** Goes to the next problem that has not cleared. */
  'problem next': Readonly<Record<string, never>>;
  /** Goes to the previous problem that has not cleared. */
  'problem previous': Readonly<Record<string, never>>;
  /** Goes to the problem with this rank. */
  'problem show': {
    /** RANK */
    readonly rank: number;
  };
  /** Simulates around a problem: by default the one last gone to, or else the next. A simulation elsewhere is stopped and kept. */
  'problem simulate': {
    /** RANK */
    readonly rank?: number;
  };
  /** Sharpens or blurs a map by a B-factor (Å²), and limits its resolution, in place of any filter before. The result is what is shown, pulls, is scored and is saved. */
  'map filter': {
    /** #ID */
    readonly id: number;
    /** B */
    readonly sharpen?: number;
    /** B */
    readonly blur?: number;
    /** Å */
    readonly lowPass?: number;
    /** Å */
    readonly highPass?: number;
  };
  /** Draws a map about a point as a filter would leave it, until the next map filter. Nothing else changes. */
  'map preview': {
    /** #ID */
    readonly id: number;
    /** X,Y,Z */
    readonly centre: Point;
    /** B */
    readonly sharpen?: number;
    /** B */
    readonly blur?: number;
    /** Å */
    readonly lowPass?: number;
    /** Å */
    readonly highPass?: number;
  };
  /** Sets a map's resolution, for scores: to a number, to an estimate from the active model, or back to the file's. */
  'map resolution': {
    /** #ID */
    readonly id: number;
    /** Å|estimate|file */
    readonly value: number | 'estimate' | 'file';
  };
  /** Makes a map that is zero away from some atoms (3 Å, and a soft edge of 3 Å), or with invert near them. */
  'map mask': {
    /** #ID */
    readonly id: number;
    /** ATOMS */
    readonly atoms: string;
    /** Å */
    readonly radius?: number;
    /** Å */
    readonly edge?: number;
    readonly invert?: boolean;
  };
  /** Makes a map of the box about some atoms, with a margin of 8 Å. */
  'map crop': {
    /** #ID */
    readonly id: number;
    /** ATOMS */
    readonly atoms: string;
    /** Å */
    readonly margin?: number;
  };
  /** Makes a map with another voxel size, or on another map's grid. */
  'map resample': {
    /** #ID */
    readonly id: number;
    /** Å */
    readonly voxelSize?: number;
    /** #ID */
    readonly onGrid?: number;
  };
  /** Makes a map of the other hand, mirrored along z about the middle of its box. */
  'map flip': {
    /** #ID */
    readonly id: number;
  };
  /** Stretches a map by a factor, about a point or else the active model's centre. A simulation follows at once. */
  'map scale': {
    /** #ID */
    readonly id: number;
    /** FACTOR */
    readonly factor: number;
    /** X,Y,Z */
    readonly about?: Point;
  };
  /** Makes the mean of two half maps, which takes their place. */
  'map average': {
    /** #ID */
    readonly first: number;
    /** #ID */
    readonly second: number;
  };
  /** Keeps a half map for validation: it is hidden, and cannot pull until this is set to false. */
  'map holdout': {
    /** #ID */
    readonly id: number;
    readonly held?: boolean;
  };
  /** Correlates two unfiltered half maps in shells, and each with the active model. A mask about some atoms is corrected for by phase randomisation. The model's curve with the first map above that with the second shows overfitting. save writes the curves as CSV. */
  'map fsc': {
    /** #ID */
    readonly first: number;
    /** #ID */
    readonly second: number;
    /** ATOMS */
    readonly mask?: string;
    /** FILE */
    readonly save?: string;
  };
  /** Makes the model's density as it is compared with a map, on that map's grid. */
  'map calculated': {
    /** #ID */
    readonly id: number;
    /** #ID */
    readonly model?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
  };
  /** Makes a copy of a map on the scale of the model's density. */
  'map scaled': {
    /** #ID */
    readonly id: number;
    /** #ID */
    readonly model?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
  };
  /** Makes a map less the model's density, which is scaled to it in shells of resolution or by one factor. */
  'map difference': {
    /** #ID */
    readonly id: number;
    /** #ID */
    readonly model?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    readonly scaling?: 'shells' | 'linear';
  };
  /** Estimates atoms' occupancies from a map. With apply, the model takes them, held between 0 and 1. */
  'map occupancy': {
    /** #ID */
    readonly id: number;
    /** ATOMS */
    readonly atoms: string;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    readonly apply?: boolean;
  };
  /** Makes a map of some atoms: atomic potentials from a table of form factors (electron by default), or single Gaussians in daltons per voxel. */
  molmap: {
    /** ATOMS */
    readonly atoms: string;
    /** Å */
    readonly resolution: number;
    readonly shape?: 'potential' | 'gaussian';
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    readonly ions?: boolean;
    /** B|atomic */
    readonly bFactor?: number | 'atomic';
    /** Å */
    readonly lowResolution?: number;
    /** Å */
    readonly voxelSize?: number;
    /** #ID */
    readonly onGrid?: number;
    readonly cell?: boolean;
    readonly wrap?: boolean;
  };
  /** Saves some atoms' structure factors as mmCIF: in the model's crystal, in the box of the map that onGrid names, or else in a box about them. The table is for X-rays by default. */
  'map factors': {
    /** FILE */
    readonly file: string;
    /** ATOMS */
    readonly atoms: string;
    /** Å */
    readonly resolution: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    /** B */
    readonly bFactor?: number;
    /** Å */
    readonly lowResolution?: number;
    /** #ID */
    readonly onGrid?: number;
  };
  /** Lists the density of a lone atom against distance: by default carbon, with a B of 10 Å², out to 4 Å. */
  'map profile': {
    /** Å */
    readonly resolution: number;
    /** TYPE */
    readonly atom?: string;
    /** B */
    readonly bFactor?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    /** Å */
    readonly distance?: number;
  };
  /** Gives R-work and R-free, overall and by shell, for the model as it would be saved. */
  'crystal status': Readonly<Record<string, never>>;
  /** Calculates the maps and R factors now, and renews the map that pulls. A simulation is minimised first. */
  'crystal refresh': Readonly<Record<string, never>>;
  /** Sets whether the maps and R factors follow the model by themselves. */
  'crystal live': {
    readonly on: boolean;
  };
  /** Lists the highest peaks and deepest holes of the difference map, or with `view`, goes to one by its rank. */
  'crystal peaks': {
    /** N */
    readonly count?: number;
    /** RANK */
    readonly view?: number;
  };
  /** Chooses the observations' column, the free flags (or none), the radiation, or the model that gives phases. */
  'crystal use': {
    /** LABEL */
    readonly observed?: string;
    /** LABEL */
    readonly freeFlags?: string;
    /** FLAG */
    readonly freeValue?: number;
    readonly radiation?: 'xray' | 'electron' | 'neutron';
    /** #ID */
    readonly model?: number;
  };
  /** Sets which copies of a model are drawn and are its neighbours in simulations: auto, none, crystal, mtrix, assembly (with its id), or a point group such as C4, D2, T, O or I. A group's centre is the map's unless given. */
  symmetry: {
    /** KIND */
    readonly kind?: string;
    /** ASSEMBLY */
    readonly id?: string;
    /** X,Y,Z */
    readonly centre?: Point;
    /** X,Y,Z */
    readonly axis?: Point;
    /** #ID */
    readonly model?: number;
  };
  /** Gives a model the mates of a helical filament, with any point group about its axis. */
  'symmetry helix': {
    /** RISE-Å */
    readonly rise: number;
    /** TWIST-DEGREES */
    readonly twist: number;
    /** C2… */
    readonly group?: string;
    /** X,Y,Z */
    readonly centre?: Point;
    /** X,Y,Z */
    readonly axis?: Point;
    /** #ID */
    readonly model?: number;
  };
  /** Lists the assemblies that a model's file describes, and the model's groups of equivalent chains. */
  'assembly list': {
    /** #ID */
    readonly model?: number;
  };
  /** Opens an assembly of a model as a new model: the file's first, the one named, or mtrix. */
  'assembly build': {
    /** ASSEMBLY */
    readonly id?: string;
    /** #ID */
    readonly model?: number;
    readonly follow?: boolean;
  };
  /** Copies a chain, or a stretch of it, onto its equivalents: all of them, or those after `to`. */
  'assembly copy': {
    /** ATOMS */
    readonly atoms: string;
    /** ATOMS */
    readonly to?: string;
  };
  /** Keeps equivalent chains alike while all of them move, with restraints that let go where they truly differ. */
  'restrain equivalent': {
    /** ATOMS */
    readonly atoms?: string;
    readonly distances?: boolean;
    readonly torsions?: boolean;
    readonly sideChains?: boolean;
    /** Å */
    readonly cutoff?: number;
    /** KJ/MOL */
    readonly strength?: number;
    /** SHARE */
    readonly tolerance?: number;
    /** FACTOR */
    readonly width?: number;
    /** FACTOR */
    readonly fallOff?: number;
    /** KJ/MOL/RAD² */
    readonly torsionStiffness?: number;
  };
  /** Makes each chain a component. The other component commands do this for a model that has none. */
  'component chains': {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Makes one component of the residues named, in place of any with its name. */
  'component add': {
    /** ATOMS */
    readonly atoms: string;
    /** NAME */
    readonly name?: string;
  };
  /** Forgets the components that have any of the atoms, or the one named, or all. Their atoms stay. */
  'component remove': {
    /** ATOMS */
    readonly atoms?: string;
    /** NAME */
    readonly name?: string;
  };
  /** Lists positions and views, and any axis that the components turn about. */
  'component list': {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Links each component to its nearest neighbours, or to those within a distance. `within 0` unlinks them. */
  'component link': {
    /** ATOMS */
    readonly atoms?: string;
    /** Å */
    readonly within?: number;
  };
  /** Finds orientations by overlaying a reference subunit on each component: by default, the first of its kind. */
  'component find': {
    /** ATOMS */
    readonly atoms?: string;
    /** ATOMS */
    readonly reference?: string;
  };
  /** Points each view away from an origin, by default the centre of mass, or along the normal of its links. */
  'component orient': {
    readonly by: 'radial' | 'links';
    /** ATOMS */
    readonly atoms?: string;
    readonly origin?: 'com' | 'map' | 'zero' | Point;
    /** #ID */
    readonly map?: number;
  };
  /** Sets the view vector, the angle about it, or the position. No atom moves. */
  'component set': {
    /** ATOMS */
    readonly atoms?: string;
    /** X,Y,Z */
    readonly view?: Point;
    /** DEGREES */
    readonly angle?: number;
    /** X,Y,Z */
    readonly position?: Point;
  };
  /** Replaces each orientation with the inverse rotation. No atom moves. */
  'component invert': {
    /** ATOMS */
    readonly atoms?: string;
  };
  /** Gives the hand of an order code of 3 or 6 digits, or the codes and hands of the vertices of a linked cage. */
  'component hand': {
    /** CODE */
    readonly code?: string;
    /** #ID */
    readonly model?: number;
  };
  /** Gives a histogram of the angles between the view vectors and z, or the vector from an origin. */
  'component directions': {
    /** ATOMS */
    readonly atoms?: string;
    readonly against?: 'z' | 'radial';
    /** DEGREES */
    readonly bin?: number;
    readonly origin?: 'com' | 'map' | 'zero' | Point;
    /** #ID */
    readonly map?: number;
  };
  /** Saves positions and orientations as .csv, or as .star for RELION or Bsoft. */
  'component save': {
    /** FILE */
    readonly file: string;
    /** ATOMS */
    readonly atoms?: string;
    readonly style?: 'relion' | 'bsoft';
    readonly origin?: 'com' | 'map' | 'zero' | Point;
    /** #ID */
    readonly map?: number;
  };
  /** Fits the active model, or only some residues, flexibly to a map. You can tug meanwhile. Undo takes it all back. */
  fit: {
    /** ATOMS */
    readonly atoms?: string;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    readonly dock?: boolean;
    readonly coarse?: boolean;
    readonly bFactors?: boolean;
  };
  /** Has a fit that is under way go straight to its last minimisation, and keep what it has reached. */
  'fit stop': Readonly<Record<string, never>>;
  /** Searches a whole map for the place of a model or some atoms, lists the best poses and takes the first. */
  dock: {
    /** ATOMS */
    readonly atoms?: string;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    readonly plddt?: boolean;
    /** ATOMS */
    readonly avoid?: string;
    /** N */
    readonly top?: number;
  };
  /** Moves the docked atoms to another of the listed poses. */
  'dock pose': {
    /** N|next|previous */
    readonly pose: number | 'next' | 'previous';
  };
  /** Bends a model that docking found to be hinged, so that both of its domains lie in their density. */
  'dock bend': Readonly<Record<string, never>>;
  /** Moves atoms into the density near by: as one rigid body, by chains, or by specs such as ":1-90; :91-150". */
  'dock local': {
    /** ATOMS */
    readonly atoms?: string;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    readonly plddt?: boolean;
    /** ATOMS */
    readonly avoid?: string;
    /** chains|"ATOMS; ATOMS" */
    readonly by?: string;
  };
  /** Docks in a map and in its mirror image, and says which fits. Nothing moves. */
  'dock hand': {
    /** ATOMS */
    readonly atoms?: string;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    readonly plddt?: boolean;
  };
  /** Refines a model against a map by least squares. With nothing named, that is each atom's position and B-factor. */
  refine: {
    /** ATOMS */
    readonly atoms?: string;
    /** none|overall|chains|residues|atoms|torsions|"ATOMS; ATOMS" */
    readonly positions?: string;
    /** none|overall|chains|residues|atoms|"ATOMS; ATOMS" */
    readonly bFactors?: string;
    /** none|overall|chains|residues|atoms|partial|"ATOMS; ATOMS" */
    readonly occupancies?: string;
    readonly torsions?: 'all' | 'backbone' | 'phi' | 'psi' | 'chi';
    /** KJ/MOL/° */
    readonly torsionPenalty?: number;
    /** all|none|TERM,TERM|-TERM,-TERM */
    readonly terms?: string;
    /** FACTOR */
    readonly weight?: number;
    /** FACTOR */
    readonly similarity?: number;
    /** N */
    readonly cycles?: number;
    /** SHARE */
    readonly minImprovement?: number;
    /** KJ/MOL */
    readonly minGradient?: number;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    /** Å² */
    readonly overallB?: number;
    /** Å² */
    readonly envelope?: number;
    /** Å */
    readonly filter?: number;
    readonly bulkSolvent?: boolean;
    /** FACTOR */
    readonly scale?: number;
  };
  /** Finds a map's magnification and overall B, and with `filter fit` its filter. The map is stretched to suit, and the model moves with it. */
  'refine image': {
    /** ATOMS */
    readonly atoms?: string;
    readonly magnification?: boolean;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    /** Å² */
    readonly overallB?: number;
    /** Å² */
    readonly envelope?: number;
    /** Å|fit */
    readonly filter?: number | 'fit';
    readonly bulkSolvent?: boolean;
    /** FACTOR */
    readonly scale?: number;
  };
  /** Gives the fit, the residual, the map's scale and the restraints' energies as refinement sees them. */
  'refine evaluate': {
    /** ATOMS */
    readonly atoms?: string;
    /** all|none|TERM,TERM|-TERM,-TERM */
    readonly terms?: string;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    /** Å² */
    readonly overallB?: number;
    /** Å² */
    readonly envelope?: number;
    /** Å */
    readonly filter?: number;
    readonly bulkSolvent?: boolean;
    /** FACTOR */
    readonly scale?: number;
  };
  /** Shifts a copy of the atoms ever further, to show from how far refinement would bring them back. */
  'refine perturb': {
    /** ATOMS */
    readonly atoms?: string;
    /** Å */
    readonly displacement?: number;
    readonly individual?: boolean;
    /** X,Y,Z */
    readonly direction?: Point;
    /** N */
    readonly steps?: number;
    /** N */
    readonly repeats?: number;
    /** N */
    readonly seed?: number;
    /** #ID */
    readonly map?: number;
    /** Å */
    readonly resolution?: number;
    /** xray|electron|neutron|FILE */
    readonly table?: string;
    /** Å² */
    readonly overallB?: number;
    /** Å² */
    readonly envelope?: number;
    /** Å */
    readonly filter?: number;
    readonly bulkSolvent?: boolean;
    /** FACTOR */
    readonly scale?: number;
  };
  /** Adds normal errors to positions (as an RMS shift), B-factors or occupancies. */
  'refine randomize': {
    /** ATOMS */
    readonly atoms?: string;
    /** Å */
    readonly xyz?: number;
    /** Å² */
    readonly bFactor?: number;
    /** σ */
    readonly occupancy?: number;
    /** N */
    readonly seed?: number;
  };
  /** Lists the residues near some atoms, with those of symmetry mates. The distance is 3.5 Å by default. */
  'refine neighbours': {
    /** ATOMS */
    readonly atoms?: string;
    /** Å */
    readonly distance?: number;
  };
  /** Gives the last refinement's gradients and shifts, and its groups, torsions and hinges that changed most. */
  'refine analyse': {
    /** #ID */
    readonly model?: number;
    /** N */
    readonly top?: number;
  };
  /** Compares two models where they are: positions, φ and ψ, B and U. */
  compare: {
    /** ATOMS */
    readonly moving?: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order' | 'atomOrder';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly using?: 'ca' | 'backbone' | 'heavy';
  };
  /** Saves the last comparison or superposition as CSV, with a row for each residue. */
  'compare save': {
    /** FILE */
    readonly file: string;
    /** #ID */
    readonly model?: number;
  };
  /** Overlays a model on another by the atoms named. All of it moves, or only the atoms after `move`. */
  superpose: {
    /** ATOMS */
    readonly moving?: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order' | 'atomOrder';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly using?: 'ca' | 'backbone' | 'heavy';
    /** ATOMS */
    readonly move?: string;
  };
  /** Overlays rigid groups one by one: domains that it finds, chains, or specs such as ":1-90; :91-150". */
  'superpose groups': {
    /** ATOMS */
    readonly moving?: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order' | 'atomOrder';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly using?: 'ca' | 'backbone' | 'heavy';
    /** domains|chains|"ATOMS; ATOMS" */
    readonly by?: string;
  };
  /** Bends a model onto another by turning as few torsions as will do, and lists the hinges. */
  'superpose torsions': {
    /** ATOMS */
    readonly moving?: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order' | 'atomOrder';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly using?: 'ca' | 'backbone' | 'heavy';
    /** Å²/° */
    readonly penalty?: number;
    /** ATOMS */
    readonly within?: string;
    /** N */
    readonly top?: number;
    /** DEGREES */
    readonly threshold?: number;
    /** N */
    readonly gap?: number;
    readonly impact?: 'estimate' | 'iterative';
  };
  /** Turns over flat side chains to match the target. With polar false, Asn, Gln and His are left alone. */
  'superpose flips': {
    /** ATOMS */
    readonly moving?: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order' | 'atomOrder';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly polar?: boolean;
  };
  /** Copies the target's φ and ψ, or those that differ by more than sigma times the usual, and overlays. */
  'superpose phipsi': {
    /** ATOMS */
    readonly moving?: string;
    /** ATOMS */
    readonly to?: string;
    readonly pair?: 'sequence' | 'id' | 'number' | 'order' | 'atomOrder';
    /** A=B,C=D */
    readonly chains?: `${string}=${string}`;
    readonly using?: 'ca' | 'backbone' | 'heavy';
    /** FACTOR */
    readonly sigma?: number;
  };
  /** Colours a model by a value of each residue, such as a result of `compare`, or by chain again. */
  color: {
    readonly by:
      | 'chain'
      | 'bfactor'
      | 'plddt'
      | 'correlation'
      | 'qscore'
      | 'distance'
      | 'turn'
      | 'impact'
      | 'phipsi'
      | 'phi'
      | 'psi'
      | 'b'
      | 'targetB'
      | 'bDifference'
      | 'anisotropy'
      | 'axes'
      | 'alongShift'
      | 'divergence';
    /** #ID */
    readonly model?: number;
    /** VALUE */
    readonly min?: number;
    /** VALUE */
    readonly max?: number;
  };
  /** Minimises, and remembers the model's positions and restraints under a name. */
  'sim checkpoint': {
    /** NAME */
    readonly name?: string;
  };
  /** Goes back to a checkpoint: by default the last of this simulation, or its start if it has none. */
  'sim revert': {
    /** NAME */
    readonly name?: string;
  };
  /** Takes back the last change, such as a tug, a revert or the opening of a file. */
  undo: Readonly<Record<string, never>>;
  /** Makes the last undone change again. */
  redo: Readonly<Record<string, never>>;
  /** Sets residues' protonation ('auto' leaves it to Pliant) or the alternate location to simulate, or leaves them out of simulations. Alone, says what is assumed. */
  residue: {
    /** ATOMS */
    readonly atoms: string;
    /** NAME */
    readonly variant?: string;
    /** ID */
    readonly altLoc?: string;
    readonly ignore?: boolean;
  };
  /** Measures steps a second on the cryo-EM demo's model, for each fidelity on the cpu and on a hardware gpu. */
  benchmark: {
    /** EACH */
    readonly seconds?: number;
  };
  /** Saves all that has been done, by command, button, key or mouse, as a script that `pliant run` replays. */
  'log save': {
    /** FILE */
    readonly file: string;
  };
  /** Lists the commands, or those that begin with a name. */
  help: {
    /** COMMAND */
    readonly name?: string;
    /** … */
    readonly second?: string;
  };
}
