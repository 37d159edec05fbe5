/// The threshold of cell-averaging CFAR (Finn and Johnson, 1968), with training cells that may correlate.
module internal RadarClutter.Core.CellAveraging

open MathNet.Numerics
open MathNet.Numerics.RootFinding

/// The independent cells whose mean has the variance of the mean of this many cells in a row.
let independent (response: RangeResponse) (cells: int) : float =
    let mutable sum = float cells

    for lag in 1 .. min (cells - 1) response.Correlations.Length do
        sum <- sum + 2.0 * float (cells - lag) * response.At lag * response.At lag

    if cells = 0 then 0.0 else float cells * float cells / sum

/// What the mean of the training cells is multiplied by. Each power is the sum of `shape` independent ones, so a cell
/// over that mean has an F law.
let factor (rate: float) (shape: int) (cells: float) : float =
    if shape = 1 then
        cells * SpecialFunctions.Expm1(-log rate / cells)
    else
        let excess (logFactor: float) =
            let chance =
                SpecialFunctions.BetaRegularized(cells * float shape, float shape, cells / (cells + exp logFactor))

            log (max 1e-300 chance) - log rate

        exp (Brent.FindRoot(excess, -5.0, 60.0, 1e-8, 200))
