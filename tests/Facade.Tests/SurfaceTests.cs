using System.Reflection;

namespace RadarClutter.Tests;

public class SurfaceTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Fact]
    public void No_type_of_FSharp_Core_or_of_the_core_shows_in_the_public_API() => Assert.Empty(Leaks(typeof(WindowClassifier).Assembly));

    [Fact]
    public void The_search_finds_FSharp_types_where_there_are_some() =>
        Assert.Contains(Leaks(typeof(Core.Classifier).Assembly), leak => leak.Contains("FSharpResult", StringComparison.Ordinal));

    [Fact]
    public void The_enumerations_have_the_names_and_numbers_of_the_cores_unions()
    {
        static Dictionary<string, int> Tags(Type tags) => tags.GetFields().ToDictionary(field => field.Name, field => (int)field.GetRawConstantValue()!);

        Assert.Equal(Tags(typeof(Core.Hypothesis.Tags)), Enum.GetValues<Hypothesis>().ToDictionary(value => value.ToString(), value => (int)value));
        Assert.Equal(Tags(typeof(Core.CellOutcome.Tags)), Enum.GetValues<CellOutcome>().ToDictionary(value => value.ToString(), value => (int)value));
        Assert.Equal(Tags(typeof(Core.Variation.Tags)), Enum.GetValues<Variation>().ToDictionary(value => value.ToString(), value => (int)value));
    }

    private static IEnumerable<string> Leaks(Assembly assembly) =>
        from type in assembly.GetExportedTypes()
        from shown in Shown(type).SelectMany(Parts)
        where shown.Assembly.GetName().Name is "FSharp.Core" or "RadarClutter.Core"
        select $"{type.Name} shows {shown.Name}";

    /// <summary>Properties and events show through their accessors.</summary>
    private static IEnumerable<Type> Shown(Type type)
    {
        var calls = type.GetMembers(Declared).OfType<MethodBase>().Where(call => call.IsPublic || call.IsFamily || call.IsFamilyOrAssembly).ToList();
        return
        [
            type.BaseType ?? typeof(object),
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Where(field => field.IsPublic || field.IsFamily).Select(field => field.FieldType),
            .. calls.SelectMany(call => call.GetParameters()).Select(parameter => parameter.ParameterType),
            .. calls.OfType<MethodInfo>().Select(method => method.ReturnType),
        ];
    }

    private static IEnumerable<Type> Parts(Type type) => type.HasElementType ? Parts(type.GetElementType()!) : [type, .. type.GenericTypeArguments.SelectMany(Parts)];
}
