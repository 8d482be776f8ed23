export {
  ControllerAdvice,
  DeleteMapping,
  ExceptionHandler,
  GetMapping,
  InitBinder,
  ModelAttribute,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
  RequestScope,
  ResponseBody,
  ResponseStatus,
  RestController,
  RestControllerAdvice,
  SessionScope,
} from './annotations.js';
export { Controller } from '../index.js';
export { BindException, type WebDataBinder } from './controllers/binding.js';
export { mountExpress } from './hosts/express.js';
export { mountFastify } from './hosts/fastify.js';
export { runInRequestScope } from './scopes/outside-http.js';
export { currentRequest } from './scopes/visit.js';
export type { WebRequest } from './web-request.js';
