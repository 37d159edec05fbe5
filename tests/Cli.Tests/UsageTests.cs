using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class UsageTests : ScratchFolder
{
    [Theory]
    [InlineData("", 2, "simulate")]
    [InlineData("--help", 0, "classify")]
    [InlineData("help info", 0, "--variable")]
    [InlineData("classify missing.npy -h", 0, "--cut")]
    [InlineData("--version", 0, ".")]
    public void Help_goes_to_standard_output(string call, int code, string phrase)
    {
        var outcome = Run(Split(call));

        Assert.Equal((code, ""), (outcome.Code, outcome.Errors));
        Assert.Contains(phrase, outcome.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("clasify a.npy", "no command 'clasify'")]
    [InlineData("classify", "No file is given")]
    [InlineData("classify --jsn", "Did you mean --json?")]
    [InlineData("simulate", "--out window.npy")]
    [InlineData("simulate --out a.mat", "ends in .npy")]
    public void An_incomplete_call_says_what_is_missing(string call, string cause) => Run(Split(call)).Refused(2, cause);

    [Fact]
    public void Any_text_and_number_survives_a_JSON_line()
    {
        string[] texts = ["plain", "a\"b\\c", "\n\u001b\u007f\u2028", "\u00b5s \U0001F4E1"];
        double[] numbers = [0, -1e-320, 1e300, 1.0 / 3];

        var line = System.Text.Json.JsonElement.Parse(JsonLine.Begin().Add("texts", texts).Add("none", Array.Empty<int>()).Add("numbers", numbers).Add("huge", double.PositiveInfinity).Finish());

        Assert.Equal(texts, line.GetProperty("texts").EnumerateArray().Select(text => text.GetString()));
        Assert.Equal(numbers, line.GetProperty("numbers").EnumerateArray().Select(number => number.GetDouble()));
        Assert.Equal(("[]", "null"), (line.GetProperty("none").GetRawText(), line.GetProperty("huge").GetRawText()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Progress_shows_on_a_terminal_only(bool watched)
    {
        using var errors = new StringWriter();
        using var progress = new Terminal(Stream.Null, () => errors, () => watched, CancellationToken.None).Progress(4);
        Thread.Sleep(550);

        progress.Report(1);

        Assert.Matches(watched ? "1 of 4 looks" : @"\A\z", errors.ToString());
    }
}
