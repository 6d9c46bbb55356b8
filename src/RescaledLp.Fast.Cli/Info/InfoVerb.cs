using System.CommandLine;
using System.Runtime.InteropServices;

namespace RescaledLp.Fast.Cli;

internal sealed class InfoVerb : Command
{
    public InfoVerb(Terminal terminal)
        : base("info", "Say which vector width and runtime are in use.")
    {
        var asJson = new Option<bool>("--json") { Description = "Print one JSON object.", Arity = ArgumentArity.Zero };
        Options.Add(asJson);
        SetAction(parsed =>
        {
            if (parsed.GetValue(asJson))
            {
                JsonOutput.WriteObject(terminal.Output, json =>
                {
                    json.WriteNumber("vector_bits", Engine.VectorBits);
                    json.WriteString("instruction_set", Engine.InstructionSet);
                    json.WriteString("runtime", RuntimeInformation.FrameworkDescription);
                    json.WriteNumber("processors", Environment.ProcessorCount);
                });
            }
            else
            {
                terminal.Output.WriteLine($"Vectors:    {Engine.VectorBits} bits ({Engine.InstructionSet})");
                terminal.Output.WriteLine($"Runtime:    {RuntimeInformation.FrameworkDescription}");
                terminal.Output.WriteLine($"Processors: {Environment.ProcessorCount}");
            }
        });
    }
}
