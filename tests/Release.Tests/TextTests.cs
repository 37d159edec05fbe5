using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace RadarClutter.Release.Tests;

/// <summary>The core writes its text without F#'s printf, of which trimming and Native AOT warn.</summary>
public class TextTests
{
    [Fact]
    public void The_core_uses_no_printf_so_its_interpolated_strings_are_FormattableStrings()
    {
        using var file = new PEReader(File.OpenRead(Built.PathOf("RadarClutter.Core.dll")));
        var metadata = file.GetMetadataReader();
        var used = metadata.TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Name)).ToList();

        Assert.Contains(nameof(FormattableString), used);
        Assert.DoesNotContain(used, name => name.StartsWith("Printf", StringComparison.Ordinal));
    }

    [Fact]
    public void Every_public_record_and_union_has_a_text_of_its_own()
    {
        static bool IsRecordOrUnion(Type type) =>
            type.GetCustomAttributes(false).OfType<Microsoft.FSharp.Core.CompilationMappingAttribute>().Any(mapping =>
                mapping.SourceConstructFlags is Microsoft.FSharp.Core.SourceConstructFlags.RecordType or Microsoft.FSharp.Core.SourceConstructFlags.SumType);

        var types = typeof(Core.Options).Assembly.GetExportedTypes().Where(IsRecordOrUnion).ToList();

        Assert.NotEmpty(types);
        Assert.All(types, type => Assert.Equal(type, type.GetMethod(nameof(ToString), [])!.DeclaringType));
    }

    [Fact]
    public void Records_and_unions_read_as_they_are_written()
    {
        Assert.Equal(
            "{ Method = Auto { FalseAlarmRate = 0.01; Clutter = Auto; NeighbourCorrelation = None }; Rank = None; TrainingPerSide = 16; GuardPerSide = 0 }",
            Core.OptionsModule.defaults.ToString());
        Assert.Equal("Model2 Gic 2.5", Core.Method.NewModel2(Core.Criterion.NewGic(2.5)).ToString());
        Assert.Equal("TwoEdges", Core.Hypothesis.TwoEdges.ToString());
        Assert.Equal("SinrDb 20", Core.TargetStrength.NewSinrDb(20).ToString());
        Assert.Equal("{ Kind = NotFinite; Message = \"NaN\" }", new Core.ClutterError(Core.ErrorKind.NotFinite, "NaN").ToString());
        Assert.Contains("AnglesDegrees = [-20; 0; 10]", Core.SceneModule.patch(5, 30).ToString(), StringComparison.Ordinal);
    }
}
