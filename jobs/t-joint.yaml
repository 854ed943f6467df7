# Lee and Kramer's example 4: the peel test of a bonded C/SiC T-joint, with 20 uncertain inputs.
#
# CalculiX has no cohesive surfaces, so nonlinear springs carry the bond. docs/t-joint.md says what
# else differs from the paper.
name: t-joint
seed: 1

inputs:                                                       # MPa and mm
  E11:  {distribution: lognormal, mean: 92140, cov: 0.05}     # 1 is across a strip,
  E22:  {distribution: lognormal, mean: 92140, cov: 0.05}     # 2 along it
  E33:  {distribution: lognormal, mean: 40000, cov: 0.05}     # and 3 through it
  nu12: {distribution: lognormal, mean: 0.01, cov: 0.05}
  nu13: {distribution: lognormal, mean: 0.01, cov: 0.05}
  nu23: {distribution: lognormal, mean: 0.01, cov: 0.05}
  G12:  {distribution: lognormal, mean: 23180, cov: 0.05}
  G13:  {distribution: lognormal, mean: 23180, cov: 0.05}
  G23:  {distribution: lognormal, mean: 23180, cov: 0.05}
  Kn:   {distribution: uniform, lower: 611820, upper: 747780} # the bond's stiffness: in opening,
  Ks:   {distribution: uniform, lower: 254916, upper: 311564} # in sliding along
  Kt:   {distribution: uniform, lower: 254916, upper: 311564} # and across
  tauN: {distribution: uniform, lower: 8.55, upper: 10.45}    # its strengths
  tauS: {distribution: uniform, lower: 7.92, upper: 9.68}
  tauT: {distribution: uniform, lower: 7.92, upper: 9.68}
  GcN:  {distribution: uniform, lower: 0.135, upper: 0.165}   # its fracture energies, mJ/mm^2
  GcS:  {distribution: uniform, lower: 0.135, upper: 0.165}
  GcT:  {distribution: uniform, lower: 0.135, upper: 0.165}
  upperAngle: {distribution: uniform, lower: -10, upper: 10}  # the weave's misalignment, degrees
  lowerAngle: {distribution: uniform, lower: -10, upper: 10}

correlations:
  - {among: [E11, E22, E33, nu12, nu13, nu23, G12, G13, G23], pearson: 0.5}

models:                # faceArea is that of one bonded element face; pull is each grip's travel
  fine:
    solver: calculix
    template: ../templates/t-joint/t-joint.inp
    constants: {mesh: fine.msh, springs: fine-springs.msh, faceArea: 1.0, pull: 0.07}
    timeLimit: 10m
  coarse:
    solver: calculix
    template: ../templates/t-joint/t-joint.inp
    constants: {mesh: coarse.msh, springs: coarse-springs.msh, faceArea: 2.666667, pull: 0.07}
    timeLimit: 10m

outputs:
  peelForce: {value: RF2, set: UPPER_GRIP, overSet: sum}
  largestS22: {value: S22, set: JOINT, overSet: max, unit: MPa}   # along the fibres, near the crack's front

risk: {output: largestS22, level: 0.99, tail: upper}
method: {name: adaptive, fineRuns: 150, coarseRuns: 250}
queue: {type: local, maxActive: 2}
