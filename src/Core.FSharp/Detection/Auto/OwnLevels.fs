/// What a cell's own directions show of the clutter's level and of the floor's.
module internal RadarClutter.Core.OwnLevels

open System.Numerics

/// A level as the near cells forecast it, moved as far as the other level's own directions differ from their forecast.
let private coupled (model: StretchModel) (own: Level) (other: Level) : Level =
    if other.Samples < 1.0 || model.Coupling = 0.0 then
        own
    else
        let covariance, noise =
            min model.Coupling (sqrt (own.Variance * other.Variance)), 1.0 / other.Samples

        let slope = covariance / (other.Variance + noise + 0.5 * noise * noise)

        { own with
            Mean = own.Mean + slope * (log (other.Seen + 1e-300) + 0.5 * noise - other.Mean)
            Variance = own.Variance - slope * covariance
        }

let private near (index: int) (forecast: Forecast) (energy: float) (directions: float) (samples: float) : Level =
    {
        Mean = forecast.Near[index]
        Variance = forecast.NearVariances[index]
        Seen = energy / max 0.05 directions
        Samples = if directions > 0.05 then samples else 0.0
    }

/// The two levels, from what is left of the cell without the pursuit's latest trial, whose energy is given, or with it
/// if that is negative. Also the trial's share of clutter, and the whitened clutter energy.
let levels
    (model: StretchModel)
    (index: int)
    (pursuit: Pursuit)
    (energy: float)
    : struct (Level * Level * float * float) =
    let subspace, antennas, isOut = model.Subspace, pursuit.Rest.Count, energy >= 0.0

    let mutable floor, floorDirections =
        (pursuit.Left() - max 0.0 energy) / subspace.Floor, float subspace.FloorDirections

    let mutable clutter, directions, squares, share = 0.0, 0.0, 1e-300, 0.0
    floorDirections <- floorDirections - (if isOut then 1.0 else 0.0)

    for i in 0 .. subspace.Rank - 1 do
        let along =
            if isOut then
                Row.dot pursuit.Vector subspace.Directions[i]
            else
                Complex.Zero

        let taken, weight =
            Row.squared along / subspace.Powers[i] / pursuit.Gain, subspace.Share i

        let mutable rest = 0.0

        for antenna in 0 .. antennas - 1 do
            rest <-
                rest
                + Row.squared (
                    Row.dot pursuit.Rest[antenna] subspace.Directions[i]
                    - along * pursuit.Amplitudes[antenna]
                )

        rest <- rest / (float antennas * subspace.Powers[i] * subspace.Floor)
        floor <- floor - rest
        floorDirections <- floorDirections + taken
        clutter <- clutter + weight * rest
        directions <- directions + weight * (1.0 - taken)
        squares <- squares + weight * weight * (1.0 - taken)
        share <- share + weight * taken

    let ofClutter =
        near index model.Clutter clutter directions (directions * directions / squares)

    let ofFloor =
        near index model.Floor (max 0.0 floor) floorDirections (float antennas * floorDirections)

    struct (coupled model ofClutter ofFloor, coupled model ofFloor ofClutter, BinLevels.following model share, clutter)

/// The log-likelihood of what is left of the cell, at its likeliest levels. The clutter's may be less certain by `doubt`.
let likelihood (model: StretchModel) (index: int) (pursuit: Pursuit) (doubt: float) : float =
    let subspace, antennas = model.Subspace, float pursuit.Rest.Count
    let struct (clutter, floor, _, _) = levels model index pursuit -1.0

    let mutable sum =
        Tail.evidence floor
        - antennas * float subspace.FloorDirections * log subspace.Floor

    if subspace.Rank > 0 then
        sum <-
            sum
            + Tail.evidence
                { clutter with
                    Variance = clutter.Variance + doubt
                    Samples = antennas * float subspace.Rank
                }

    for i in 0 .. subspace.Rank - 1 do
        sum <- sum - antennas * log (subspace.Powers[i] * subspace.Floor)

    sum
