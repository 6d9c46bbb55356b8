using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RescaledLp.Fast.Samples.Tests;

/// <summary>Each C# block in the README and the docs is a whole program, given the library's namespace and the implicit usings.</summary>
public sealed partial class DocExampleTests
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using RescaledLp.Fast;
        """;

    private static readonly string Root = FindCheckout(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The library and the base runtime, which is all that a reader's new console project has.</summary>
    private static readonly MetadataReference[] References =
    [
        MetadataReference.CreateFromFile(typeof(Engine).Assembly.Location),
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetDirectoryName(path) == Path.GetDirectoryName(typeof(object).Assembly.Location))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string, int> Examples()
    {
        TheoryData<string, int> examples = [];
        foreach (string path in Directory.GetFiles(Root, "*.md").Concat(Directory.GetFiles(Path.Combine(Root, "docs"), "*.md")))
        {
            for (int number = 1; number <= Block().Count(File.ReadAllText(path)); number++)
            {
                examples.Add(Path.GetRelativePath(Root, path), number);
            }
        }

        return examples;
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_example_compiles_and_runs_from_the_root_of_the_checkout(string page, int number)
    {
        string code = Block().Matches(File.ReadAllText(Path.Combine(Root, page)))[number - 1].Groups["code"].Value;
        var compilation = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(code, path: $"{page}, block {number}")],
            References,
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(fault => $"{fault}"));

        Directory.SetCurrentDirectory(Root);
        object? exitCode = Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        Assert.Equal(0, exitCode ?? 0);
    }

    private static string FindCheckout(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "RescaledLp.Fast.sln"))
        ? folder.FullName
        : FindCheckout(folder.Parent ?? throw new DirectoryNotFoundException("The tests are not inside a checkout."));

    [GeneratedRegex(@"^ *```csharp\r?\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
