namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// What the shape of the clutter is judged on: the ordinary cells of a profile, by position.
[<Struct; NoEquality; NoComparison>]
type internal ShapeSeries =
    {
        /// Gives the coordinates of the cells in a range, in a frame.
        Gather: Func<Frame, CellRange, Scratch<Coordinates>>
        /// The noise power in each of a cell's coordinates.
        Noise: Scratch<float32>
        LogPowers: Scratch<float>
        Channels: int
        /// How many cells count as one independent cell.
        Inflation: float
    }

    member this.Count: int = this.Noise.Length

    /// The covariance of the cells in a range.
    member this.Covariance(frame: Frame, range: CellRange) : Rows =
        Coordinates.covariance frame (this.Gather.Invoke(frame, range))

    /// The cells in a block: about four independent ones.
    member this.Block: int = int (4.0 * this.Inflation + 0.5)

/// The clutter's covariance in some cells, apart from its power. Over a noise floor a weak cell is whiter than a strong
/// one, so each cell has the clutter at its own level plus the noise.
[<Struct; NoEquality; NoComparison>]
type internal ClutterShape =
    {
        /// The columns of the matrix that gives coordinates along the eigenvectors.
        Columns: Scratch<Coordinates>
        /// Along each, the clutter's power in a levelled cell that has no noise.
        Clutter: Vector256<float32>
        /// Along each, the least noise to reckon with. What lies under the usual noise has not been measured.
        LeastNoise: Vector256<float32>
        /// 1 for each eigenvector that counts, and 0 for the rest.
        Live: Vector256<float32>
        /// How many lie so far above the noise that a change in their ratios is the clutter's own.
        Clear: int
        /// The share of a levelled cell's energy that unit noise takes.
        Share: float32
    }

    /// Along each eigenvector, for a cell with this noise.
    member inline this.Variances(noise: float32) : Vector256<float32> =
        this.Clutter * Single.MaxNative(0.02f, 1.0f - this.Share * noise)
        + Vector256.MaxNative(this.LeastNoise, Vector256.Create noise)

module internal ClutterShape =
    /// Single precision cannot tell a direction that is weaker than this share of the strongest from nothing.
    [<Literal>]
    let private Faintest: float = 2e-6

    /// The least share of a direction that is taken for clutter, however much noise it has.
    [<Literal>]
    let private LeastClutter: float = 0.02

    /// A direction is clear of the noise if its clutter is this many times the noise's swing, or the noise hardly swings.
    [<Literal>]
    let private ClearSwings: float = 4.0

    [<Literal>]
    let private SteadyNoise: float = 0.1

    /// From the covariance of a range of cells, with no more than so many dimensions.
    let fit
        (frame: Frame)
        (series: ShapeSeries)
        (range: CellRange)
        (dimensions: int)
        (covariance: Rows)
        : ClutterShape =
        let parts = Hermitian.decompose frame covariance
        let mutable sum, squares = 0.0, 0.0

        for noise in series.Noise.Span.Slice(range.Start, range.Length) do
            sum <- sum + float noise
            squares <- squares + float noise * float noise

        let usual, faintest = sum / float range.Length, Faintest * parts.Values[0] + 1e-30
        let swing = sqrt (max 0.0 (squares / float range.Length - usual * usual))
        let share = min (float series.Channels) (0.9 / (usual + 1e-300))
        let lanes = Scratch.create<float32> frame 24
        let mutable clear = 0

        for i in 0..7 do
            let own = max (parts.Values[i] - usual) (LeastClutter * parts.Values[i])
            let isLive = i < dimensions && parts.Values[i] > faintest
            let isClear = isLive && (own > ClearSwings * swing || swing < SteadyNoise * usual)
            lanes[i] <- float32 (own / (1.0 - share * usual))
            lanes[8 + i] <- float32 (if isClear then faintest else max faintest usual)
            lanes[16 + i] <- if isLive then 1.0f else 0.0f
            clear <- if isClear then clear + 1 else clear

        let inline lanesFrom (start: int) =
            Vector256.LoadUnsafe<float32>(&lanes[start])

        {
            Columns = Coordinates.columns frame parts.Basis
            Clutter = lanesFrom 0
            LeastNoise = lanesFrom 8
            Live = lanesFrom 16
            Clear = clear
            Share = float32 share
        }
