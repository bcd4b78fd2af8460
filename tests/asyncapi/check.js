// Gives each named document to AsyncAPI's own parser, and exits with 1 if it finds a fault.
import { DiagnosticSeverity, Parser, fromFile } from "@asyncapi/parser";

for (const path of process.argv.slice(2)) {
  const { document, diagnostics } = await fromFile(new Parser(), path).parse();
  const faults = diagnostics.filter((each) => each.severity <= DiagnosticSeverity.Warning);
  for (const fault of faults) console.error(`${path}: ${fault.path.join(".")}: ${fault.message}`);
  if (!document || faults.length > 0) process.exitCode = 1;
  else console.log(`${path}: AsyncAPI's parser read ${document.allMessages().length} messages`);
}
