/// Holds the map's tuned code to the plain model, and the plain model to its derivation.
module RadarClutter.Core.Tests.MapModelTests

open System
open System.Numerics
open System.Runtime.Intrinsics
open Expecto
open FsCheck
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Model

let private normals (random: Random) count =
    Array.init count (fun _ -> Normal.Sample(random, 0.0, 1.0))

let private anyTexture (random: Random) : LevelModel.Texture =
    {
        White = 0.05 + random.NextDouble()
        Correlated = 2.0 * random.NextDouble()
        Persistence = 0.95 * random.NextDouble()
    }

/// Values of a texture at consecutive cells.
let private drawn random texture count =
    let factor =
        (LevelModel.textureCovariance texture [| 0 .. count - 1 |]).Cholesky().Factor

    fun () -> (factor * CreateVector.Dense(normals random count)).ToArray()

let private stored frame (values: 'T[]) =
    Scratch.ofSpan frame (ReadOnlySpan values)

/// A sloping series with gaps and up to two steps, as the smoother fits it, and what the plain model needs.
let private smoothed frame seed =
    let random = Random seed
    let count, texture = random.Next(8, 50), anyTexture random

    let cells =
        Array.init (count - 1) (fun _ -> 1 + random.Next 4 / 3 * random.Next 9)
        |> Array.scan (+) 17

    let steps = List.distinct [ for _ in 1 .. random.Next 3 -> random.Next(1, count) ]
    let slope = 0.3 * (random.NextDouble() - 0.5)

    let values =
        Array.map2 (fun cell noise -> slope * float cell + noise) cells (normals random count)

    let near = PowerSeries.Of(stored frame values, stored frame cells, 1, 0.0)

    let series =
        if random.Next 2 = 0 then
            near
        else
            { near with
                StrongEnd = near.WeakEnd
                WeakEnd = near.StrongEnd
            }

    let test =
        {
            IsGaussian = false
            Threshold = 20.0
            GradualThreshold = infinity
            HasFades = true
            Speckle = 0.1
            LeastRegion = 2
        }

    let marks = stored frame (Array.init count (fun k -> List.contains k steps))

    StepEvidence.weigh frame test series texture marks (Scratch.create frame count) (Scratch.create frame count),
    cells,
    steps,
    values

let private levels =
    [
        law 40 "the smoother's likelihoods and levels are those of dense least squares" (fun (DoNotSize seed) ->
            use frame = Frame.Open()
            let pass, cells, steps, values = smoothed frame seed
            let ofTexture = LevelModel.textureCovariance pass.Texture cells

            let ofLevels =
                [
                    for trend in LevelModel.trends ->
                        LevelModel.levelCovariance trend pass.Series.StrongEnd cells steps
                ]

            let merits =
                (LevelModel.trends, ofLevels)
                ||> List.map2 (fun trend own -> 2.0 * LevelModel.logLikelihood (own + ofTexture) values - trend.Charge)

            for kind, merit in List.indexed merits do
                expectNear 1e-6 (merit - List.max merits) (pass.Fit.Merits.GetElement kind) $"trend {kind}"

            for k, level in Array.indexed (LevelModel.levels ofLevels[pass.Fit.Best] ofTexture values) do
                expectNear 1e-6 level pass.Levels[k] $"level {k}")

        law 20 "the smoother's evidence for a step is that of dense least squares" (fun (DoNotSize seed) ->
            use frame = Frame.Open()
            let pass, cells, steps, values = smoothed frame seed

            for place in List.except steps [ 1; cells.Length / 3; cells.Length / 2; cells.Length - 1 ] do
                let plain =
                    LevelModel.stepEvidence pass.Texture pass.Series.StrongEnd cells steps values place

                expectNear (1e-5 * (1.0 + plain)) plain (StepEvidence.toAdd &pass place) $"before {place}")

        test "without a step, the evidence passes its threshold no more often than asked" {
            let random = Random 3
            let texture, cells = anyTexture random, [| 0..19 |]
            let draw = drawn random texture 20

            let share =
                Array.init 600 (fun _ -> LevelModel.stepEvidence texture 0 cells [] (draw ()) 10)
                |> Array.averageBy (fun evidence -> if evidence > LevelModel.threshold 0.2 1.0 then 1.0 else 0.0)

            expectNear (samplingError 600 0.2) 0.2 share "the share"
        }

        law
            40
            "the recursion places a step as dense least squares does, once it has forgotten its start"
            (fun (DoNotSize seed) ->
                use frame = Frame.Open()
                let random = Random seed

                let texture =
                    { anyTexture random with
                        Persistence = 0.7 * random.NextDouble()
                    }

                let values, found = normals random 80, Scratch.create frame 81
                StepPlace.likelihoods texture 1.0 2.5 (stored frame values) found

                let plain =
                    LevelModel.placeLikelihoods texture 2.5 (Array.map (fun value -> value - 1.0) values)

                for place in 50..80 do
                    expectNear 1e-4 plain[place] found[place] $"before {place}")

        test "a texture is recovered from its own values" {
            use frame = Frame.Open()

            let truth: LevelModel.Texture =
                {
                    White = 0.3
                    Correlated = 1.0
                    Persistence = 0.85
                }

            let random = Random 1

            let values =
                normals random 8000
                |> Array.scan (fun last fresh -> 0.85 * last + sqrt (1.0 - 0.85 * 0.85) * fresh) 0.0
                |> Array.map (fun value -> value + Normal.Sample(random, 0.0, sqrt 0.3))

            let fitted = Texture.fit 0.1 1.0 (stored frame values)
            expectNear 0.03 truth.Persistence fitted.Persistence "the persistence"
            expectNear 0.06 truth.White fitted.White "the white part"
            expectNear 0.15 truth.Correlated fitted.Correlated "the correlated part"
        }
    ]

let private shapes =
    [
        law
            20
            "the running sums of directions give the plain change, and each block's part along it"
            (fun (DoNotSize seed) ->
                use frame = Frame.Open()
                let random = Random seed

                let cells =
                    Array.init 64 (fun _ ->
                        Array.init 2 (fun _ ->
                            normals random 8 |> Array.mapi (fun i x -> float32 x * float32 (i + 1))))

                let coordinates =
                    cells
                    |> Array.map (fun parts ->
                        {
                            Real = Vector256.Create<float32> parts[0]
                            Imaginary = Vector256.Create<float32> parts[1]
                        })

                let series =
                    {
                        Gather =
                            Func<_, _, _>(fun frame (range: CellRange) ->
                                stored frame coordinates[range.Start .. range.End - 1])
                        Noise = Scratch.create frame 64
                        LogPowers = Scratch.create frame 64
                        Channels = 8
                        Inflation = 1.0
                    }

                let vectors =
                    [
                        for parts in cells ->
                            CreateVector.Dense(8, fun i -> Complex(float parts.[0].[i], float parts.[1].[i]))
                    ]

                let scatter =
                    vectors |> List.map (fun z -> z.OuterProduct(z.Conjugate())) |> List.reduce (+)

                let directions = List.map (ShapeModel.direction scatter) vectors
                let change = ShapeModel.change directions[..23] directions[24..]
                let sums = DirectionSums.ofRange frame series { Start = 0; End = 64 }

                expectNear
                    1e-3
                    (4.0 * change.FrobeniusNorm())
                    (sqrt (Coordinates.distance sums.Sums 0 6 6 16))
                    "the change's size"

                // Blocks 12 on are outside this change, so nothing is taken off them.
                let tuned = DirectionSums.along frame sums { Start = 0; End = 12 } 6
                let early = ShapeModel.change directions[..23] directions[24..47]

                for block in 12..15 do
                    let plain =
                        directions[4 * block .. 4 * block + 3] |> List.sumBy (ShapeModel.along early)

                    expectNear 1e-3 plain (tuned[block] * sqrt sums.Variance) $"block {block}")

        test "the bound on a change is close to the quantile of χ²" {
            for freedom in [ 8.0; 63.0 ] do
                let exact = ChiSquared.InvCDF(freedom, Normal.CDF(0.0, 1.0, 3.0)) / freedom
                expectNear (0.015 * exact) exact (ShapeModel.bound 3.0 freedom) $"{freedom} degrees"
        }
    ]

let private borders =
    [
        for persistence in [ 0.0; 0.8 ] do
            test $"a border that is none has a standard deviate, where lines correlate at {persistence}" {
                let random = Random 5

                let draw =
                    drawn
                        random
                        {
                            White = 1e-3
                            Correlated = 1.0
                            Persistence = persistence
                        }
                        60

                let curve _ =
                    BorderModel.summarise (ReadOnlySpan(draw ()))

                let deviates =
                    Array.init 200 (fun trial -> BorderModel.deviate 0.0 0.0 0.0 (curve trial) (Array.init 20 curve))

                expectNear 0.2 0.95 (sqrt (Array.averageBy (fun x -> x * x) deviates)) "the root mean square"
            }

        test "a slope that the shifted curves share is no step" {
            let random = Random 5

            let curve mean =
                BorderModel.summarise (ReadOnlySpan(Array.map ((+) mean) (normals random 100)))

            let deviate slope =
                BorderModel.deviate 0.0 0.0 0.0 (curve 2.0) (Array.init 20 (fun _ -> curve slope))

            Expect.isGreaterThan (deviate 0.0) (BorderModel.threshold 0.01 1000 5000) "on the level"
            Expect.isLessThan (deviate 2.0) (BorderModel.threshold 0.01 8 100) "on the slope"
        }

        test "tiles merge into the areas that they were drawn from" {
            let random = Random 2

            let isIsland tile =
                abs (tile / 30 - 10) < 5 && abs (tile % 30 - 12) < 6

            let mean tile =
                let noise = Array.map float32 (normals random 4)
                Vector4(noise[0] + (if isIsland tile then 8.0f else 0.0f), noise[1], noise[2], noise[3])

            let labels, count =
                TileMerging.areas
                    {
                        Rows = 20
                        Columns = 30
                        Wraps = false
                        Means = Array.init 600 mean
                    }

            Expect.equal (count, labels) (2, Array.init 600 (fun tile -> if isIsland tile then 1 else 0)) "the areas"
        }
    ]

let private memory =
    test "only the innermost frame gives out working memory" {
        use outer = Frame.Open()
        use inner = Frame.Open()
        Expect.equal (Scratch.create<int> inner 3).Length 3 "the inner one"
        Expect.throwsT<InvalidOperationException> (fun () -> Scratch.create<int> outer 3 |> ignore) "the outer one"
    }

[<Tests>]
let tests = testList "The map's model" (memory :: levels @ shapes @ borders)
