namespace RescaledLp.Fast.Samples.Tests;

/// <summary>The source tree that the tests were built in.</summary>
internal static class Checkout
{
    public static readonly string Root = Find(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The C# files under a folder, without what the build generates, as paths from that folder with forward slashes.</summary>
    public static IEnumerable<string> Sources(string folder) =>
        from file in Directory.EnumerateFiles(Path.Combine(Root, folder), "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Path.Combine(Root, folder), file).Replace('\\', '/')
        where !path.Split('/').Any(part => part is "bin" or "obj")
        select path;

    private static string Find(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "RescaledLp.Fast.sln"))
        ? folder.FullName
        : Find(folder.Parent ?? throw new DirectoryNotFoundException("The tests are not inside a checkout."));
}
