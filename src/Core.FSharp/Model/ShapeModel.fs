/// The map's test for a change of the clutter's shape: its Doppler, its width or its directions. It finds the way in
/// which two groups of cells differ most, and gives each cell one number along that. `LevelModel` then judges those
/// numbers as it judges a power, so that a drift is no edge. paper-derivations/maps.md derives each function.
module RadarClutter.Model.ShapeModel

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// u u†, where u is the cell whitened by a covariance and brought to unit length. The cell's power does not move it.
let direction (covariance: Matrix<Complex>) (cell: Vector<Complex>) : Matrix<Complex> =
    let u = (covariance.Cholesky().Factor.Solve cell).Normalize 2.0
    u.OuterProduct(u.Conjugate())

/// The mean direction of the later cells less that of the earlier ones.
let change (earlier: Matrix<Complex> list) (later: Matrix<Complex> list) : Matrix<Complex> =
    let mean (directions: Matrix<Complex> list) =
        List.reduce (+) directions / Complex(float directions.Length, 0.0)

    mean later - mean earlier

/// How far a direction lies along a change.
let along (change: Matrix<Complex>) (direction: Matrix<Complex>) : float =
    (change * direction).Trace().Real / change.FrobeniusNorm()

/// What a χ² over its degrees of freedom passes as rarely as a normal variable passes `deviate`, by Wilson and
/// Hilferty's cube root. The squared size of a change is held to it.
let bound (deviate: float) (freedom: float) : float =
    let spread = 2.0 / (9.0 * freedom)
    pown (1.0 - spread + deviate * sqrt spread) 3
