using System.CommandLine;
using System.Text;

namespace RadarClutter.Cli;

/// <summary><c>clutter classify</c>: the same reference window in each look of a file.</summary>
internal sealed class ClassifyCommand : Subcommand
{
    private const int DefaultCutCells = 8;

    private readonly InputFlags input;
    private readonly Flag cut;
    private readonly MethodFlags method;
    private readonly TargetFlags target;
    private readonly OutputFlag plot;
    private readonly LookLoop looks;

    public ClassifyCommand()
        : base("classify", "Say whether the window around some cells is homogeneous, where its edges are, and which cells to train on")
    {
        input = new(Command);
        cut = new(Command, "--cut", "A:B", $"The cells under test, from 0 and without B [default: the {DefaultCutCells} middle cells]");
        method = new(Command);
        target = new(Command);
        plot = new(Command, "--plot", ".svg", "Draw the window of one look, with its regions and the scores");
        looks = new(Command);
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        var untargeted = new WindowClassifier(method.Options(call)).Options;
        target.Check(call, untargeted.Method);
        var asked = cut.Cells(call);
        using var data = input.Open(call);
        var classifier = new WindowClassifier(target.AddTo(untargeted, call, data.Channels));
        var cells = asked ?? DefaultCut(data.Cells);
        var (options, json, cube) = (classifier.Options, looks.Json(call), data.LookCount > 1);
        var plotPath = plot.Path(call, input.Path(call), target.Path(call));
        terminal.OutlivesPipe = plotPath is not null;
        if (plotPath is not null && cube)
        {
            throw new ArgumentException($"--plot draws one window, and the data has {data.LookCount} looks. Choose one with --slice, or draw all with 'clutter map --plot'.");
        }

        LookAnswer<Classification> Answer(int look, RangeProfile profile)
        {
            var result = classifier.Classify(profile, cells, terminal.Cancellation);
            var output = json
                ? ClassificationJson.Line(look, options.Method, result)
                : Encoding.UTF8.GetBytes(cube ? ScanSummary.Line(look, result) : WindowSummary.Text(options, result));
            return new(result, output, result.Warnings);
        }

        var heading = json ? "" : $"{input.Describe(call, data)}\n{(cube ? ScanSummary.Heading(options, cells) : "")}";
        var scan = new ScanSummary();
        foreach (var result in looks.Run(call, terminal, data, Answer, heading, Window(options, cells, data.Cells)))
        {
            scan.Count(result);
            if (plotPath is not null)
            {
                WindowPlot.Write(plotPath, Path.GetFileName(input.Path(call)), options, data.ReadLook(0), result);
            }
        }

        if (cube && !json)
        {
            terminal.Write(scan.Totals(data.LookCount));
        }

        return terminal.Outcome;
    }

    public static CellRange DefaultCut(CellRange held)
    {
        if (held.Length <= DefaultCutCells)
        {
            throw new ArgumentException(
                $"The data has {Words.Count(held.Length, "cell")}, too few for {DefaultCutCells} cells under test and training cells beside them. Check --axes, or choose fewer with --cut.");
        }

        var start = held.Start + ((held.Length - DefaultCutCells) / 2);
        return new(start, start + DefaultCutCells);
    }

    /// <summary>The only cells that need reading. Where the window does not fit, the classifier sees all, so that its error can name them.</summary>
    private static CellRange Window(ClassifierOptions options, CellRange cut, CellRange held)
    {
        var reach = options.TrainingPerSide + options.GuardPerSide;
        var (start, end) = options.Method == Method.Auto ? (cut.Start, cut.End) : (cut.Start - reach, (long)cut.End + reach);
        return start >= held.Start && end <= held.End ? new(Math.Max(held.Start, cut.Start - reach), Math.Min(held.End, cut.End + reach)) : held;
    }
}
