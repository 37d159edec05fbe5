// Detection against SINR for a detector of your own, beside the library's joint test, drawn to curves.svg.
// Run it with: dotnet fsi samples/curves.fsx
#r "nuget: RadarClutter.Core"
#r "nuget: OxyPlot.Core"

open System.Threading.Tasks
open MathNet.Numerics.LinearAlgebra
open OxyPlot
open RadarClutter.Core

let value result =
    result
    |> Result.defaultWith (fun (error: ClutterError) -> failwith error.Message)

let onAllCores trials seed =
    { TrialPlan.create trials seed with
        ForEach = fun count work -> Parallel.For(0, count, work) |> ignore
    }

let scene, cut, rate =
    Scene.ofPatches [ Scene.patch 40 30.0 ], { Start = 16; End = 24 }, 0.01

let steering = value (Steering.ofAngle 9 5.0)

/// The matched filter of a covariance, summed over the cells under test.
let matched (covariance: System.Numerics.Complex[,]) (window: Profile) =
    let v = CreateVector.Dense steering
    let filter = CreateMatrix.DenseOfArray(covariance).Solve v

    let output cell =
        filter.ConjugateDotProduct(CreateVector.Dense(window.Snapshot(cell).ToArray())).Magnitude
        ** 2.0

    List.sumBy output [ cut.Start .. cut.End - 1 ]
    / filter.ConjugateDotProduct(v).Real

let amf window =
    matched (value (Covariance.sample window [| yield! [ 0..15 ]; yield! [ 24..39 ] |])) window

let withThreshold statistic =
    let threshold = value (Curve.threshold (onAllCores 5000 1L) scene rate statistic)
    fun window -> statistic window > threshold

let joint =
    value (
        Classifier.create Options.defaults
        |> Result.bind (Classifier.withTarget steering rate)
    )

let plot =
    PlotModel(Title = "Detection at 1% false alarms, with 95% intervals", Background = OxyColors.White)

plot.Legends.Add(
    Legends.Legend(LegendPosition = Legends.LegendPosition.BottomRight, LegendPadding = 45.0, LegendLineSpacing = 8.0)
)

plot.Axes.Add(
    Axes.LinearAxis(Position = Axes.AxisPosition.Bottom, Title = "SINR in each cell (dB)", AxisTitleDistance = 10.0)
)

plot.Axes.Add(
    Axes.LinearAxis(Position = Axes.AxisPosition.Left, Title = "Probability of detection", AxisTitleDistance = 22.0)
)

for name, colour, detects in
    [
        "true covariance", OxyColors.Black, withThreshold (matched (value (Scene.covariance cut.Start scene)))
        "joint test",
        OxyColors.RoyalBlue,
        fun window -> (value (Classifier.classify joint window cut)).Target.Value.Detected
        "AMF", OxyColors.DarkOrange, withThreshold amf
    ] do
    let line = Series.LineSeries(Title = name, Color = colour)

    let band =
        Series.AreaSeries(Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(50uy, colour))

    for sinrDb, found in value (Curve.detection (onAllCores 400 2L) scene cut 5.0 [ -6.0 .. 2.0..8.0 ] detects) do
        printfn "%-15s %3.0f dB  %.3f (%.3f to %.3f)" name sinrDb found.Value found.Low found.High
        line.Points.Add(DataPoint(sinrDb, found.Value))
        band.Points.Add(DataPoint(sinrDb, found.Low))
        band.Points2.Add(DataPoint(sinrDb, found.High))

    plot.Series.Add band
    plot.Series.Add line

let svg =
    SvgExporter(Width = 720.0, Height = 440.0, UseVerticalTextAlignmentWorkaround = true)

System.IO.File.WriteAllText("curves.svg", svg.ExportToString plot)
