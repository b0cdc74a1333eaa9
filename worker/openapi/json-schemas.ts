import * as z from "zod";

type JsonSchema = z.core.JSONSchema.BaseSchema;
type Side = "input" | "output";

const LOCAL_REFERENCE = /"#\/\$defs\/([^"]+)"/g;

function convert(schema: z.ZodType, io: Side): JsonSchema {
  return z.toJSONSchema(schema, {
    io,
    override({ zodSchema, jsonSchema }) {
      // Later releases add fields to answers, and a generated client must not refuse them.
      const { def } = zodSchema._zod;
      if (def.type === "object" && !def.catchall) delete jsonSchema.additionalProperties;
      if (jsonSchema.format === "date-time" || jsonSchema.format === "date") delete jsonSchema.pattern;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
}

/** Turns zod schemas into JSON Schema, and collects those that have an `id` as the document's components. */
export class JsonSchemas {
  readonly components: Record<string, JsonSchema> = {};

  /** A request is described by its `input` side, and an answer by its `output`. */
  of(schema: z.ZodType, io: Side): JsonSchema {
    // Inside a wrapper, a named schema becomes a reference even when it is the whole body.
    const wrapped = JSON.stringify(convert(z.object({ schema }), io));
    const { properties, $defs = {} } = JSON.parse(wrapped.replace(LOCAL_REFERENCE, '"#/components/schemas/$1"'));
    for (const [name, definition] of Object.entries<JsonSchema>($defs)) {
      const known = this.components[name];
      if (name.startsWith("__") || (known && JSON.stringify(known) !== JSON.stringify(definition))) {
        throw new Error(`Two schemas would both be the component ${name}. Give each its own id with .meta({ id }).`);
      }
      this.components[name] = definition;
    }
    return properties.schema;
  }
}
