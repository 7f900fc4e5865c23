import { z } from 'zod';
import {
  API_PREFIX,
  BUNDLE_TYPE,
  eventSchema,
  failureSchema,
  hasBody,
  OPERATIONS,
  RELEASE,
} from '../../client-sdk/index.ts';

/** The OpenAPI description of the routes, from the schemas that the server validates with. */
export function openApi() {
  const schemas = {};
  const convert = (schema, io) => {
    const text = JSON.stringify(z.toJSONSchema(schema, { io })).replaceAll('#/$defs/', '#/components/schemas/');
    const { $schema: _, $defs, ...rest } = JSON.parse(text);
    Object.assign(schemas, $defs);
    return rest;
  };
  const content = (schema, isBundle) =>
    isBundle
      ? { [BUNDLE_TYPE]: { schema: { description: 'A bundle whose first frame is x-message.', 'x-message': schema } } }
      : { 'application/json': { schema } };
  const paths = {};
  for (const [name, route] of Object.entries(OPERATIONS)) {
    const { summary, input, output } = route;
    const { properties = {}, required = [], ...rest } = convert(input, 'input');
    const inPath = route.path.match(/(?<=:)\w+/g) ?? [];
    const others = Object.keys(properties).filter((field) => !inPath.includes(field));
    const parameter = (place) => (field) => ({
      name: field,
      in: place,
      required: required.includes(field),
      schema: properties[field],
    });
    const body = {
      ...rest,
      properties: Object.fromEntries(others.map((field) => [field, properties[field]])),
      required: required.filter((field) => others.includes(field)),
    };
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] ??= {};
    paths[path][route.method.toLowerCase()] = {
      operationId: name,
      summary,
      ...(route.role === 'anyone' ? { security: [] } : { description: `Least role: ${route.role}.` }),
      parameters: [...inPath.map(parameter('path')), ...(hasBody(route) ? [] : others.map(parameter('query')))],
      ...(hasBody(route) && { requestBody: { content: content(body, ['in', 'both'].includes(route.files)) } }),
      responses: {
        200: {
          description: 'Done',
          content: content(convert(output, 'output'), ['out', 'both'].includes(route.files)),
        },
        default: { $ref: '#/components/responses/Failure' },
      },
    };
  }
  const failure = { description: 'Its cause and the next step', content: content(convert(failureSchema, 'output')) };
  schemas.Event = convert(eventSchema, 'output');
  return {
    openapi: '3.1.0',
    info: { title: 'mud', version: RELEASE },
    servers: [{ url: API_PREFIX }],
    security: [{ token: [] }],
    paths,
    components: {
      schemas,
      responses: { Failure: failure },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
