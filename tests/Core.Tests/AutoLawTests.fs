/// What Auto's answer must not depend on, and what its parts must equal.
module RadarClutter.Core.Tests.AutoLawTests

open System
open System.Numerics
open Expecto
open FsCheck
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private kindOf (seed: int) =
    withKind ([| ClutterKind.Auto; ClutterKind.Gaussian; ClutterKind.Spiky |][(seed &&& 0xffff) % 3])

let private leads (result: Classification) =
    [| for score in result.Scores -> result.Scores[0].Score - score.Score |]

let private expectSameLeads (expected: Classification) (actual: Classification) =
    Expect.equal actual.Hypothesis expected.Hypothesis "the hypothesis"
    Expect.equal actual.Rank expected.Rank "the rank"

    for one, other in Array.zip (leads expected) (leads actual) do
        expectNear (1e-3 * (1.0 + abs one)) one other "a lead over the homogeneous score"

let private invariant name change =
    law 150 name (fun (DoNotSize(seed: int)) ->
        let profile, side, cut = anyWindow seed
        let judged = tryJudge (kindOf seed) side cut >> succeed
        let plain, other = judged profile, judged (change (Random seed) profile)
        expectSameLeads plain other
        Expect.sequenceEqual other.TrainingCells plain.TrainingCells "the training cells"
        Expect.sequenceEqual other.Discretes plain.Discretes "the discretes")

let private randomUnitary (random: Random) order =
    CreateMatrix.Dense(order, order, fun _ _ -> Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)).QR().Q

let private withPool (profile: Profile) (check: Eigenbasis -> unit) =
    use frame = Frame.Open()
    let cells = Scratch.ofSpan frame (ReadOnlySpan [| 0 .. profile.Cells.End - 1 |])
    check (Eigenbasis.ofCells frame profile { Exponent = 0 } cells)

[<Tests>]
let tests =
    testList
        "Auto's laws"
        [
            invariant "scaling the data changes nothing, even by 1e150" (fun random ->
                let factor =
                    10.0 ** (if random.Next 2 = 0 then 150.0 else -150.0)
                    * (1.0 + random.NextDouble())

                changed (fun _ -> Array.map (fun sample -> sample * factor)))

            invariant "a unitary change of channels changes nothing" (fun random profile ->
                let unitary = randomUnitary random profile.Channels

                profile
                |> changed (fun _ samples -> (unitary * CreateVector.Dense samples).ToArray()))

            invariant "conjugating the data changes nothing" (fun _ -> changed (fun _ -> Array.map Complex.Conjugate))

            law 150 "each cell's phase matters only to the measured correlation" (fun (DoNotSize(seed: int)) ->
                let profile, side, cut = anyWindow seed

                let judged =
                    tryJudge
                        { kindOf seed with
                            NeighbourCorrelation = Some 0.0
                        }
                        side
                        cut
                    >> succeed

                let turn cell =
                    Array.map ((*) (Complex.FromPolarCoordinates(1.0, float (cell * cell))))

                expectSameLeads (judged profile) (judged (changed turn profile)))

            law 300 "a mirrored window gives the mirrored answer" (fun (DoNotSize(seed: int)) ->
                let profile, side, cut = anyWindow seed
                let judged = tryJudge (kindOf seed) side cut >> succeed

                let plain, mirrored =
                    judged profile, judged (cellsOf profile |> Array.rev |> profileOf)

                let mirror cells =
                    cells |> Seq.map (fun cell -> profile.Cells.End - 1 - cell) |> Seq.sort

                expectSameLeads plain mirrored
                Expect.sequenceEqual (mirror mirrored.Discretes) plain.Discretes "the discretes"

                // When the cells under test are all discretes, an edge that falls on them belongs to neither side.
                if
                    plain.Regions
                    |> Seq.exists (fun region ->
                        region.Cells |> Seq.exists (fun cell -> cell >= fst cut && cell < snd cut))
                then
                    Expect.sequenceEqual (mirror mirrored.TrainingCells) plain.TrainingCells "the training cells")

            law
                300
                "every cell is in one region or is left out, and every figure is finite"
                (fun (DoNotSize(seed: int)) ->
                    let profile, side, (start, stop) = anyWindow seed
                    // Shifted towards the first cell, so that the leading side is short or empty.
                    let shift = (seed &&& 0xffff) % (side + 1)

                    let result =
                        tryJudge (kindOf seed) side (start - shift, stop - shift) profile |> succeed

                    let placed =
                        [
                            for region in result.Regions do
                                yield! region.Cells
                        ]
                        @ List.ofSeq result.Discretes

                    Expect.equal (List.sort placed) [ 0 .. result.Window.Lagging.End - 1 ] "the cells"

                    Expect.equal
                        (result.Scores |> Seq.minBy _.Score).Hypothesis
                        result.Hypothesis
                        "the least score wins"

                    Expect.all result.Scores (fun score -> Double.IsFinite score.Score) "the scores"

                    for region in result.Regions do
                        Expect.isGreaterThan region.NoisePower 0.0 "the noise power"

                        Expect.all
                            region.ClutterEigenvalues
                            (fun value -> value >= 0.0 && Double.IsFinite value)
                            "the eigenvalues")

            law 100 "a lower false-alarm rate finds no more" (fun (DoNotSize(seed: int)) ->
                let profile, side, cut = anyWindow seed

                let at rate =
                    tryJudge
                        { kindOf seed with
                            FalseAlarmRate = rate
                        }
                        side
                        cut
                        profile
                    |> succeed

                let strict, lax = at 1e-4, at 0.05

                if strict.Discretes.Count + lax.Discretes.Count = 0 then
                    Expect.isLessThan
                        (leads strict |> Array.tail |> Array.max)
                        (leads lax |> Array.tail |> Array.max)
                        "the best lead")

            law 100 "the pooled eigenvalues are MathNet's" (fun (DoNotSize(seed: int)) ->
                let profile, _, _ = anyWindow seed

                let expected, _ =
                    LowRank.eigen (LowRank.scatter profile 1.0 [| 0 .. profile.Cells.End - 1 |])

                withPool profile (fun basis ->
                    Expect.equal basis.Eigenvalues.Length (min profile.Channels profile.Cells.Length) "their number"

                    for i in 0 .. basis.Eigenvalues.Length - 1 do
                        expectNear
                            (1e-13 * expected[0] + 1e-9 * expected[i])
                            expected[i]
                            basis.Eigenvalues[i]
                            "an eigenvalue"))

            law 100 "a cell's coordinates and residual add up to its energy" (fun (DoNotSize(seed: int)) ->
                let profile, _, _ = anyWindow seed

                withPool profile (fun basis ->
                    use frame = Frame.Open()
                    let leading = Rows.create frame (min 2 profile.Channels) basis.Cells.Length
                    let energies = Rows.create frame 2 basis.Cells.Length
                    Eigenbasis.project frame basis leading energies[0]
                    Row.columnEnergies leading energies[1]

                    for cell in 0 .. basis.Cells.Length - 1 do
                        let energy = profile.Energy(cell, 1.0)
                        expectNear (1e-6 * energy) energy (energies[0][cell] + energies[1][cell]).Real "the energy"))

            test "the homogeneous log-likelihood is Model 2's" {
                let profile = draw 0 (patches [ Scene.patch 40 30.0 ])

                let first method =
                    let classifier =
                        Classifier.create
                            { Options.defaults with
                                Method = method
                                Rank = Some 3
                            }
                        |> succeed

                    (Classifier.classify classifier profile { Start = 16; End = 24 } |> succeed).Scores[0]

                let auto, paper =
                    first (Method.Auto Options.auto), first (Method.Model2 Criterion.Aic)

                expectNear 1e-6 paper.LogLikelihood auto.LogLikelihood "the log-likelihood"
                Expect.equal auto.Parameters paper.Parameters "the parameters"
            }

            test "the threshold of one split is the χ² quantile" {
                let thresholds = Thresholds.ofSplit 0.01 { Dimension = 1; HasFloor = false }
                expectNear 1e-4 6.6349 thresholds.Power[0] "the threshold"
            }
        ]
