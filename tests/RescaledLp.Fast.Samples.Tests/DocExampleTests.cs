using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RescaledLp.Fast.Samples.Tests;

/// <summary>Each C# block in the README and the docs is a whole program, given the library's namespace and the implicit usings.</summary>
public sealed partial class DocExampleTests
{
    private const string Usings = NewProject.ImplicitUsings + "global using RescaledLp.Fast;";

    private static readonly MetadataReference[] References = [MetadataReference.CreateFromFile(typeof(Engine).Assembly.Location), .. NewProject.Runtime];

    public static TheoryData<string, int> Examples()
    {
        TheoryData<string, int> examples = [];
        foreach (string path in Directory.GetFiles(Checkout.Root, "*.md").Concat(Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")))
        {
            for (int number = 1; number <= Block().Count(File.ReadAllText(path)); number++)
            {
                examples.Add(Path.GetRelativePath(Checkout.Root, path), number);
            }
        }

        return examples;
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_example_compiles_and_runs_from_the_root_of_the_checkout(string page, int number)
    {
        string code = Block().Matches(File.ReadAllText(Path.Combine(Checkout.Root, page)))[number - 1].Groups["code"].Value;
        var compilation = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(code, path: $"{page}, block {number}")],
            References,
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(fault => $"{fault}"));

        Directory.SetCurrentDirectory(Checkout.Root);
        object? exitCode = Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        Assert.Equal(0, exitCode ?? 0);
    }

    [GeneratedRegex(@"^ *```csharp\r?\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
