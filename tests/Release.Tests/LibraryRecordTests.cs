using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RadarClutter.Release.Tests;

/// <summary>Records each library as a compiler sees it, one line for each type and member. The analyzers for this do not run on F#.</summary>
public class LibraryRecordTests
{
    private static readonly SymbolDisplayFormat Format = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypes,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters | SymbolDisplayGenericsOptions.IncludeTypeConstraints,
        memberOptions: SymbolDisplayMemberOptions.IncludeContainingType | SymbolDisplayMemberOptions.IncludeParameters | SymbolDisplayMemberOptions.IncludeType
            | SymbolDisplayMemberOptions.IncludeModifiers | SymbolDisplayMemberOptions.IncludeConstantValue | SymbolDisplayMemberOptions.IncludeRef,
        parameterOptions: SymbolDisplayParameterOptions.IncludeType | SymbolDisplayParameterOptions.IncludeName | SymbolDisplayParameterOptions.IncludeDefaultValue
            | SymbolDisplayParameterOptions.IncludeModifiers | SymbolDisplayParameterOptions.IncludeExtensionThis,
        propertyStyle: SymbolDisplayPropertyStyle.ShowReadWriteDescriptor,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes | SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>These follow from <see cref="object"/> and from the interfaces on the type's own line.</summary>
    private static readonly string[] Implied = ["Equals", "GetHashCode", "CompareTo", "ToString"];

    /// <summary>The attributes that decide how F# code calls something.</summary>
    private static readonly string[] Marks = ["CompilationArgumentCountsAttribute", "RequireQualifiedAccessAttribute", "AutoOpenAttribute"];

    [Theory]
    [InlineData("RadarClutter.Core")]
    [InlineData("RadarClutter")]
    [InlineData("RadarClutter.Formats")]
    public void The_public_API_is_the_recorded_one(string library)
    {
        var user = CSharpCompilation.Create("user", references: [.. Built.References, MetadataReference.CreateFromFile(Built.PathOf("FSharp.Core.dll"))]);

        ApiRecord.Holds(library, Lines(user.SourceModule.ReferencedAssemblySymbols.Single(assembly => assembly.Name == library).GlobalNamespace));
    }

    private static IEnumerable<string> Lines(ISymbol symbol) => symbol switch
    {
        { DeclaredAccessibility: not (Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal) } => [],
        INamespaceSymbol space => Members(space),
        INamedTypeSymbol type => [Heading(type), .. Members(type)],
        IMethodSymbol { AssociatedSymbol: not null } => [],
        _ => Implied.Contains(symbol.Name) ? [] : [$"    {symbol.ToDisplayString(Format)}{Attributes(symbol)}"],
    };

    private static IEnumerable<string> Members(INamespaceOrTypeSymbol owner) =>
        owner.GetMembers().OrderBy(member => member is INamespaceOrTypeSymbol).ThenBy(member => member.ToDisplayString(), StringComparer.Ordinal).SelectMany(Lines);

    private static string Heading(INamedTypeSymbol type)
    {
        var kind = $"{(type.IsStatic ? "static " : type.IsAbstract ? "abstract " : type.IsSealed ? "sealed " : "")}{type.TypeKind}".ToLowerInvariant();
        var parents = type.Interfaces.Prepend(type.BaseType).OfType<INamedTypeSymbol>().Where(parent => parent.SpecialType != SpecialType.System_Object);
        return $"{kind} {type.ToDisplayString()}{string.Concat(parents.Select(parent => $" : {parent.ToDisplayString(Format)}").Order(StringComparer.Ordinal))}{Attributes(type)}";
    }

    private static string Attributes(ISymbol symbol) =>
        string.Concat(symbol.GetAttributes().Where(attribute => Marks.Contains(attribute.AttributeClass?.Name)).Select(attribute => $" [{attribute.ToString()!.Split('.')[^1]}]"));
}
