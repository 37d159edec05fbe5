/// What structured covariances and the joint test for a target achieve on the paper's window.
module RadarClutter.Studies.ExtensionStudy

open System.Numerics
open RadarClutter.Core
open RadarClutter.MonteCarlo

let private cut: CellRange = { Start = 16; End = 24 }

let private aic: Method = Method.Model2 Criterion.Aic

let private classifier (method: Method) : Classifier =
    Study.value (
        Classifier.create
            { Options.defaults with
                Method = method
            }
    )

let private judge (classifier: Classifier) (window: Profile) : Classification =
    Study.value (Classifier.classify classifier window cut)

let private share (settings: Settings) (trials: int) (scene: Scene) (holds: Profile -> bool) : Estimate =
    Curve.observe (Trials.plan trials settings.Seed) (fun seed look -> Scene.simulate seed look scene) holds
    |> Study.value
    |> Estimate.share id

let private values (curve: Result<(float * Estimate) list, ClutterError>) : string list =
    [ for _, estimate in Study.value curve -> $"{estimate.Value:F3}" ]

let private own (cells: int) : Patch = Scene.patch cells 30.0

let private foreign (cells: int) : Patch =
    { Scene.patch cells 50.0 with
        AnglesDegrees = [ -30.0; 5.0; 25.0 ]
    }

let private sensitivity (settings: Settings) : unit =
    let plan, powers = Trials.plan settings.Trials settings.Seed, [ 4.0 .. 7.0 ]

    let edge (powerDb: float) =
        { Scenario.paper with
            Hypothesis = Hypothesis.OneEdge
            Splits = [ 10 ]
            PowerRatioDb = powerDb
        }

    seq {
        for structure in
            [
                Some CovarianceStructure.Hermitian
                Some CovarianceStructure.Persymmetric
                None
            ] do
            let said =
                judge (Study.value (Classifier.withStructure structure (classifier aic)))
                >> _.Hypothesis

            (structure |> Option.map string |> Option.defaultValue "chosen")
            :: values (Curve.classification plan (fun _ -> Scenario.paper) [ 0.0 ] said)
            @ values (Curve.classification plan edge powers said)
    }
    |> Study.table
        "Model 2 with AIC: the right hypothesis"
        ("structure" :: "homogeneous" :: [ for power in powers -> $"edge of {power} dB" ])

/// Turns the channels by fixed phases that are this many degrees rms.
let private miscalibrated (degrees: float) (window: Profile) : Profile =
    let random = System.Random 1
    let draws = Array.init window.Channels (fun _ -> random.NextDouble() - 0.5)

    let radians =
        System.Double.DegreesToRadians degrees
        / sqrt (Array.averageBy (fun draw -> draw * draw) draws)

    Array2D.init window.Channels window.Cells.Length (fun channel cell ->
        window.Snapshot(cell)[channel]
        * Complex.FromPolarCoordinates(1.0, radians * draws[channel]))
    |> Profile.ofArray 0
    |> Study.value

let private choice (settings: Settings) : unit =
    let under (structure: CovarianceStructure option) =
        Study.value (Classifier.withStructure structure (classifier (Method.Model2 Criterion.Bic)))

    let even =
        { own 40 with
            AnglesDegrees = [ -20.0; 0.0; 20.0 ]
        }

    let rotated (window: Profile) =
        Array2D.init window.Channels window.Cells.Length (fun channel cell ->
            window.Snapshot(cell)[(channel + 2) % window.Channels])
        |> Profile.ofArray 0
        |> Study.value

    seq {
        for name, patch, change, truth in
            [
                "the paper's", own 40, id, CovarianceStructure.Persymmetric
                "from −20°, 0° and 20°", even, id, CovarianceStructure.Centrosymmetric
                "the same, with the channels out of order", even, rotated, CovarianceStructure.Symmetric
                "the paper's, with phase errors of 15°", own 40, miscalibrated 15.0, CovarianceStructure.Hermitian
            ] do
            let count (holds: Profile -> bool) =
                $"{(share settings settings.Trials (Scene.ofPatches [ patch ]) (change >> holds)).Value:F4}"

            let chosen, given = under None, under (Some CovarianceStructure.Persymmetric)

            [
                name
                string truth
                count (fun window -> (judge chosen window).Structure = truth)
                count (fun window -> (judge given window).Warnings.Count > 0)
            ]
    }
    |> Study.table
        "The structure that BIC chooses"
        [ "clutter"; "true structure"; "chosen"; "persymmetric is warned of" ]

let private methods: (string * Method) list =
    [
        "Auto", Method.Auto Options.auto
        "Model 2, AIC", aic
        "Model 2, BIC", Method.Model2 Criterion.Bic
    ]

let private joint (method: Method) (rate: float) : Profile -> Classification =
    classifier method
    |> Classifier.withTarget (Study.value (Steering.ofAngle 9 5.0)) rate
    |> Study.value
    |> judge

let private detection (settings: Settings) : unit =
    let sinrs = [ 0.0; 2.0; 4.0; 6.0; 15.0; 60.0 ]

    let curve =
        Curve.detection
            (Trials.plan settings.Trials settings.Seed)
            (Scene.ofPatches [ foreign 10; own 30 ])
            cut
            5.0
            sinrs

    seq {
        for name, method in methods do
            let result = joint method 0.01

            $"{name}: true layout"
            :: values (curve (result >> fun found -> found.Hypothesis.IsOneEdge && found.Edges[0] = 10))

            $"{name}: detected" :: values (curve (result >> _.Target.Value.Detected))
    }
    |> Study.table "The joint test beside an edge, at 1%" ("SINR, dB" :: List.map string sinrs)

let private falseAlarms (settings: Settings) : unit =
    seq {
        for name, patches in
            [
                "homogeneous", [ own 40 ]
                "one edge", [ foreign 10; own 30 ]
                "two edges", [ foreign 6; own 26; Scene.patch 8 15.0 ]
                "heterogeneous", [ foreign 16; own 8; foreign 16 ]
                "heterogeneous with an edge", [ foreign 10; Scene.patch 6 20.0; own 8; Scene.patch 16 20.0 ]
                "training cells 4 dB weaker", [ Scene.patch 16 26.0; own 8; Scene.patch 16 26.0 ]
                "K-distributed, of shape 1", [ { own 40 with TextureShape = Some 1.0 } ]
            ] ->
            name
            :: [
                for _, method in List.take 2 methods do
                    for rate in [ 1e-2; 1e-3 ] ->
                        share
                            settings
                            (10 * settings.Trials)
                            (Scene.ofPatches patches)
                            (joint method rate >> _.Target.Value.Detected)
                        |> Study.interval (1.0 / rate)
            ]
    }
    |> Study.table
        "The joint test's false alarms over the asked rate"
        [ "layout"; "Auto, 1e-2"; "1e-3"; "Model 2, AIC, 1e-2"; "1e-3" ]

let study: Study =
    {
        Name = "extensions"
        Summary = "structured covariances, and the joint test for a target"
        DefaultTrials = 5000
        Run =
            fun settings ->
                for part in [ sensitivity; choice; detection; falseAlarms ] do
                    part settings
    }
