namespace RadarClutter.Core

open System
open System.Numerics
open System.Runtime.Intrinsics

/// A value for each of Auto's three measures of a cell's power, in this order: *whitened*, within the clutter's subspace;
/// *total*, over all channels; and *floor*, outside that subspace. The fourth lane is idle.
type internal PerPower = Vector256<float>

/// Which tests some cells allow.
[<Struct>]
type internal Tests =
    {
        /// d, the dimension of the subspace in which directions are compared.
        Dimension: int
        /// Whether anything lies outside that subspace.
        HasFloor: bool
    }

/// What Auto knows of each cell of a basis: three powers, and a direction. In homogeneous Gaussian clutter their
/// distribution does not depend on the covariance, which is why the false-alarm rate does not.
[<Struct; NoEquality; NoComparison>]
type internal WhitenedCells =
    {
        Eigenbasis: Eigenbasis
        Tests: Tests
        Powers: Scratch<PerPower>
        /// Their logarithms, with dropouts lifted.
        Logs: Scratch<PerPower>
        /// A whitened unit vector u in each column.
        Directions: Rows
        /// The shape of the gamma distribution that each power has in Gaussian clutter.
        Shapes: PerPower
    }

    member this.Cells: Scratch<int> = this.Eigenbasis.Cells

    member this.Count: int = this.Eigenbasis.Cells.Length

module internal WhitenedCells =
    /// The clutter's rank, or all dimensions where nothing stands out. Tyler's estimator wants four cells a dimension.
    let private dimension (rank: int option) (basis: Eigenbasis) : int =
        let rank =
            match rank with
            | Some given -> given
            | None -> NoiseEdge.rank 1.0 basis.Spectrum

        let most = min basis.Eigenvalues.Length (Math.Clamp(basis.Cells.Length / 4, 1, 12))
        if rank = 0 then most else min rank most

    /// The shape of the energy along the eigenvectors from an index on. In homogeneous Gaussian clutter the cells'
    /// coordinates are the rows of a random unitary matrix, whose moments give it.
    let private shapeFrom (index: int) (basis: Eigenbasis) : float =
        let cells, total =
            float basis.Cells.Length, NoiseEdge.energyFrom index basis.Spectrum

        let mutable squares = 0.0

        for j in index .. basis.Eigenvalues.Length - 1 do
            squares <- squares + (basis.Eigenvalues[j] / total) * (basis.Eigenvalues[j] / total)

        if squares > 0.0 then
            ((cells * cells - 1.0) / max 1e-6 (cells * squares - 1.0) - 1.0) / cells
        else
            1.0

    /// d, less what the error of Tyler's estimate adds to the variance.
    let private whitenedShape (dimension: int) (cells: int) : float =
        let d = float dimension
        1.0 / (1.0 / d + (1.0 - 1.0 / (d * d)) / max 1.0 (float cells - 2.0 * d))

    /// Brings the greatest of each power to 1, and holds the others within 120 dB of it, where sums can still see them.
    let private confine (powers: Scratch<PerPower>) : unit =
        let mutable greatest = Vector256.Create 1e-250

        for k in 0 .. powers.Length - 1 do
            greatest <- Vector256.MaxNative(greatest, powers[k])

        for k in 0 .. powers.Length - 1 do
            powers[k] <- Vector256.MaxNative(powers[k] / greatest, Vector256.Create 1e-12)

    /// A cell counts as no more than 15 dB below the weaker of its neighbours. One dropout would otherwise pass for very
    /// uneven clutter, and hide every edge near it.
    let private logarithms (frame: Frame) (powers: Scratch<PerPower>) : Scratch<PerPower> =
        let logs, last = Scratch.create<PerPower> frame powers.Length, powers.Length - 1

        for k in 0..last do
            let before = if k > 0 then k - 1 else min 2 last
            let after = if k < last then k + 1 else max 0 (last - 2)
            let least = Vector256.MinNative(powers[before], powers[after]) * 0.03
            logs[k] <- Logarithm.ofPositive (Vector256.MaxNative(powers[k], least))

        logs

    let ofBasis (frame: Frame) (rank: int option) (basis: Eigenbasis) : WhitenedCells =
        let count, d = basis.Cells.Length, dimension rank basis
        let directions = Rows.create frame d count
        let energies = Rows.create frame 3 count
        let whitened, inside, outside = energies[0], energies[1], energies[2]
        Eigenbasis.project frame basis directions outside
        Row.columnEnergies directions inside

        for k in 0 .. count - 1 do
            whitened.Set(k, Complex.One)

        Tyler.whiten directions whitened
        let powers = Scratch.create<PerPower> frame count

        for k in 0 .. count - 1 do
            powers[k] <- Vector256.Create(whitened[k].Real, inside[k].Real + outside[k].Real, outside[k].Real, 1.0)

        confine powers

        {
            Eigenbasis = basis
            Tests =
                {
                    Dimension = d
                    HasFloor = basis.Eigenvalues.Length > d
                }
            Powers = powers
            Logs = logarithms frame powers
            Directions = directions
            Shapes = Vector256.Create(whitenedShape d count, shapeFrom 0 basis, shapeFrom d basis, 1.0)
        }

    /// The correlation between neighbours, as far as these cells show one.
    let correlation (features: WhitenedCells) : float =
        NeighbourCorrelation.estimate features.Directions features.Cells
