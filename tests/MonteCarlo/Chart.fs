namespace RadarClutter.MonteCarlo

open System
open OxyPlot
open OxyPlot.Axes
open OxyPlot.Legends
open OxyPlot.Series
open RadarClutter.Core

/// How a curve is drawn.
[<RequireQualifiedAccess>]
type Stroke =
    | Solid
    | Dashed
    | Dotted
    /// Bars with whiskers, for counts at whole values of x.
    | Bars

/// Estimates against x. The confidence intervals are drawn as a band.
type Curve =
    {
        Label: string
        /// An index into the palette. Curves that belong together may share it and differ in their stroke.
        Colour: int
        Stroke: Stroke
        Points: (float * Estimate) list
    }

/// Points to compare the curves with, such as published figures. They are drawn as black markers.
type Marks =
    {
        Legend: string
        At: (float * float) list
    }

/// How an axis is divided.
[<RequireQualifiedAccess>]
type Ticks =
    /// Evenly, over the range of the data.
    | Linear
    /// From 0 to 1.
    | Probability
    /// By decades. Values that are not positive are left out.
    | Logarithmic
    /// With these names at 0, 1, 2 and so on.
    | Named of string list

/// A plot. Start from `Chart.create`.
type Chart =
    {
        Title: string
        Subtitle: string
        /// With its unit.
        XTitle: string
        XTicks: Ticks
        YTitle: string
        YTicks: Ticks
        Curves: Curve list
        Marks: Marks list
    }

/// Measures text generously, because the viewer chooses the font and it may be a wide one.
type private RoomyText() =
    inherit PdfRenderContext(1.0, 1.0, OxyColors.White)

    override _.MeasureText(text: string, _: string, size: float, weight: float) : OxySize =
        OxySize(1.6 * base.MeasureText(text, "Arial", size, weight).Width, 1.25 * size)

/// Draws charts as SVG.
module Chart =
    /// Solid curves in the palette's order, on linear axes.
    let create
        (title: string)
        (xTitle: string)
        (yTitle: string)
        (curves: (string * (float * Estimate) list) list)
        : Chart =
        {
            Title = title
            Subtitle = ""
            XTitle = xTitle
            XTicks = Ticks.Linear
            YTitle = yTitle
            YTicks = Ticks.Linear
            Curves =
                curves
                |> List.mapi (fun index (label, points) ->
                    {
                        Label = label
                        Colour = index
                        Stroke = Stroke.Solid
                        Points = points
                    })
            Marks = []
        }

    /// Okabe and Ito's colours, which colour-blind readers can tell apart.
    let private palette: OxyColor[] =
        [|
            "#0072B2"
            "#E69F00"
            "#009E73"
            "#CC79A7"
            "#D55E00"
            "#56B4E9"
            "#777777"
        |]
        |> Array.map OxyColor.Parse

    let private axis (position: AxisPosition) (title: string) (ticks: Ticks) : Axis =
        let axis: Axis =
            match ticks with
            | Ticks.Linear -> LinearAxis(MinimumPadding = 0.02, MaximumPadding = 0.02)
            | Ticks.Probability -> LinearAxis(Minimum = -0.02, Maximum = 1.02, MajorStep = 0.25, MinorStep = 0.05)
            | Ticks.Logarithmic -> LogarithmicAxis(IntervalLength = 25.0, MinimumPadding = 0.03, MaximumPadding = 0.03)
            | Ticks.Named names ->
                LinearAxis(
                    Minimum = -0.6,
                    Maximum = float names.Length - 0.4,
                    MajorStep = 1.0,
                    MinorStep = 1.0,
                    LabelFormatter = fun x -> defaultArg (List.tryItem (int (round x)) names) ""
                )

        axis.Position <- position
        axis.Title <- title
        axis.AxisTitleDistance <- 10.0
        axis.MajorGridlineStyle <- LineStyle.Solid
        axis.MajorGridlineColor <- OxyColor.Parse "#E6E6E6"
        axis

    let private lines (chart: Chart) (curve: Curve) : Series list =
        let colour = palette[curve.Colour % palette.Length]
        let logarithmic = chart.YTicks.IsLogarithmic

        let line = LineSeries(Title = curve.Label, Color = colour)

        match curve.Stroke with
        | Stroke.Dashed -> line.Dashes <- [| 8.0; 4.0 |]
        | Stroke.Dotted -> line.Dashes <- [| 2.5; 3.0 |]
        | Stroke.Solid
        | Stroke.Bars -> ()


        let band =
            AreaSeries(Fill = OxyColor.FromAColor(50uy, colour), StrokeThickness = 0.0)

        for x, y in curve.Points do
            if y.Value > 0.0 || not logarithmic then
                line.Points.Add(DataPoint(x, y.Value))
                band.Points.Add(DataPoint(x, y.High))
                band.Points2.Add(DataPoint(x, (if logarithmic then max y.Low (y.Value / 10.0) else y.Low)))

        [ band; line ]

    let private bars (place: int) (count: int) (curve: Curve) : Series list =
        let width = 0.8 / float count
        let colour = palette[curve.Colour % palette.Length]

        let bars =
            RectangleBarSeries(Title = curve.Label, FillColor = colour, StrokeThickness = 0.0)

        let whiskers = LineSeries(Color = OxyColors.Black, StrokeThickness = 1.0)

        for x, y in curve.Points do
            let left = x - 0.4 + width * float place
            let middle = left + width / 2.0
            bars.Items.Add(RectangleBarItem(left, 0.0, left + width, y.Value))
            whiskers.Points.AddRange [ DataPoint(middle, y.Low); DataPoint(middle, y.High); DataPoint.Undefined ]

        [ bars; whiskers ]

    let private markers (index: int) (marks: Marks) : Series =
        let shapes =
            [|
                MarkerType.Diamond
                MarkerType.Triangle
                MarkerType.Square
                MarkerType.Circle
            |]

        let series =
            ScatterSeries(
                Title = marks.Legend,
                MarkerType = shapes[index % shapes.Length],
                MarkerSize = 4.5,
                MarkerFill = OxyColors.Black
            )

        series.Points.AddRange(marks.At |> List.map (fun (x, y) -> ScatterPoint(x, y)))
        series

    /// The whole SVG document. Equal charts give equal text.
    let svg (chart: Chart) : string =
        let model =
            PlotModel(
                Title = chart.Title,
                TitleFontSize = 15.0,
                Subtitle = chart.Subtitle,
                SubtitleFontSize = 11.0,
                TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
                DefaultFont = "Helvetica, Arial, sans-serif",
                Background = OxyColors.White,
                Padding = OxyThickness 12.0,
                Culture = Globalization.CultureInfo.InvariantCulture
            )

        model.Axes.Add(axis AxisPosition.Bottom chart.XTitle chart.XTicks)
        model.Axes.Add(axis AxisPosition.Left chart.YTitle chart.YTicks)

        model.Legends.Add(
            Legend(
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightTop,
                LegendSymbolLength = 28.0,
                LegendLineSpacing = 5.0
            )
        )

        let counted, traced = chart.Curves |> List.partition _.Stroke.IsBars

        List.concat (List.mapi (fun place -> bars place counted.Length) counted)
        @ List.collect (lines chart) traced
        @ List.mapi markers chart.Marks
        |> List.iter model.Series.Add

        SvgExporter(
            Width = 900.0,
            Height = 460.0,
            TextMeasurer = RoomyText(),
            UseVerticalTextAlignmentWorkaround = true
        )
            .ExportToString
            model
