using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>What <c>map</c> and <c>detect</c> share when their file is an image: the mask, the largest object, and the options that do not apply.</summary>
internal sealed class ImageFlags(Command command, InputFlags input, LookLoop looks)
{
    public const string Owner = "an image, which has an axis named azimuth in --axes";

    private const string Largest = "--largest-object";

    private readonly Flag mask = new(command, "--mask", "FILE", "Images: leave out the pixels where this array of rows x cells is not 0, such as the land");

    /// <summary>Whether the call names an image. If not, it must not give a mask.</summary>
    public bool Applies(ParseResult call)
    {
        var isImage = input.IsImage(call);
        mask.RefuseUnless(call, isImage, Owner);
        return isImage;
    }

    /// <summary>The files that are read, which no output may replace.</summary>
    public string?[] Inputs(ParseResult call) => [input.Path(call), input.RadarPath(call), mask.Text(call)];

    /// <summary>Refuses every option but those that read the file, those of all images, and the command's <paramref name="own"/>.</summary>
    public ImageOptions Options(ParseResult call, params string[] own)
    {
        var reading = new Command("reading");
        _ = new InputFlags(reading);
        string[] used = [.. own, Largest, mask.Name, "--threads", "--json"];
        foreach (var given in call.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit))
        {
            if (!used.Contains(given.Option.Name) && !reading.Options.Any(option => option.Name == given.Option.Name))
            {
                throw new ArgumentException($"{given.Option.Name} would be ignored: it is not for an image. Leave it out. An image takes {string.Join(", ", used)}.");
            }
        }

        if (call.GetResult(Largest)?.Tokens is not [{ Value: var text }])
        {
            return new();
        }

        int[] sides = [.. text.Split(',').Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var side) ? side : -1)];
        return sides.Length <= 2 && !sides.Contains(-1)
            ? new() { ObjectRows = sides[0], ObjectCells = sides[^1] }
            : throw new ArgumentException($"{Largest} is '{text}'. Give the pixels in both directions, as in 60, or rows and cells, as in 40,120.");
    }

    /// <summary>The image as it is stored, and without what is masked.</summary>
    public (RadarImage Whole, RadarImage Unmasked) Read(ParseResult call, RadarData data)
    {
        var image = data.AsImage();
        return (image, mask.Text(call) switch
        {
            null => image,
            "" => throw mask.Wrong(call, "the file that holds the mask"),
            var path => image.Without(ImageFile.ReadMask(path, image)),
        });
    }

    /// <summary>Does the work with the call's threads and a progress bar.</summary>
    public T Run<T>(ParseResult call, Terminal terminal, RadarData data, Func<int, IProgress<int>, T> work)
    {
        foreach (var warning in data.Warnings)
        {
            terminal.Warn(warning);
        }

        using var progress = terminal.Progress(data.LookCount);
        try
        {
            return work(looks.Threads(call, data, data.Cells), progress);
        }
        catch (ArgumentException error) when (BadDataException.IsCause(error))
        {
            throw new BadDataException(error.Message + (error.Message.Contains("NaN", StringComparison.Ordinal) ? " --blank-invalid does so." : ""));
        }
    }
}
