// Failures: a title for each code, and the remedy that shows when the reply names no cause.

import files from "./errors/files.js";
import inputs from "./errors/inputs.js";
import jobs from "./errors/jobs.js";

const UNUSABLE = ["The server could not read the request", "服务无法解析这个请求"];
const PROXY = ["Reload the page and try again. If it happens again, a proxy may be altering requests.", "请刷新页面后重试。如果仍然如此，可能是代理改动了请求。"];
const RESEND = ["Check your network, then try again.", "请检查网络后重试。"];

export default {
  "error.unreachable": ["The server cannot be reached", "无法连接服务"],
  "error.unreachable.help": ["Check that it is running, then try again.", "请确认服务正在运行，然后重试。"],
  "error.timeout": ["The server did not answer in time", "服务响应超时"],
  "error.timeout.help": ["It may still finish. See whether the change was made before you try again.", "操作可能仍在进行。请先确认是否已经生效，再决定是否重试。"],
  "error.bad_reply": ["The reply could not be read", "无法解析服务的响应"],
  "error.bad_reply.help": ["It was cut off, or a proxy answered in the server's place. Reload, and see whether the change was made.", "响应被中断，或被代理替换成了其他页面。请刷新页面，确认操作是否已经生效。"],
  "error.internal": ["The server has a fault", "服务内部出错"],
  "error.internal.help": ["Try again. If it happens again, ask whoever runs the server to look at its log.", "请重试。如果仍然如此，请联系运维人员查看服务日志。"],
  "error.console": ["The console has a fault", "控制台出错了"],
  "error.console.help": ["Reload the page. If it happens again, report the technical details.", "请刷新页面。如果仍然如此，请把技术详情反馈给运维人员。"],
  "error.other": ["That did not work", "操作失败"],
  "error.other.help": ["Try again. If it happens again, report the technical details.", "请重试。如果仍然如此，请把技术详情反馈给运维人员。"],

  "error.malformed_json": UNUSABLE,
  "error.malformed_json.help": ["The text may hold a broken character, such as half an emoji. Retype it.", "文本中可能有损坏的字符（例如半个表情符号），请重新输入。"],
  "error.malformed_request": UNUSABLE,
  "error.malformed_request.help": PROXY,
  "error.method_not_allowed": UNUSABLE,
  "error.method_not_allowed.help": PROXY,
  "error.unsupported_media_type": UNUSABLE,
  "error.unsupported_media_type.help": PROXY,
  "error.incomplete_body": ["The upload was cut off", "上传中断"],
  "error.incomplete_body.help": RESEND,
  "error.too_slow": ["The upload was too slow", "上传超时"],
  "error.too_slow.help": RESEND,
  "error.unauthorized": ["That key was not accepted", "密钥无效"],
  "error.unauthorized.help": ["It may be mistyped, or it may have been revoked.", "密钥可能输入有误，或已被吊销。"],
  "error.forbidden": ["This key may not do that", "权限不足"],
  "error.forbidden.help": ["Sign in with a key that has a higher role.", "请换用权限更高的密钥登录。"],
  "error.not_found": ["Not found", "内容不存在或已被删除"],
  "error.not_found.help": ["Someone may have deleted it. Reload the page.", "可能已被他人删除，请刷新页面。"],
  "error.conflict": ["This conflicts with what is there", "与现有内容冲突"],
  "error.conflict.help": ["Someone may have changed it. Reload the page, then try again.", "可能已被他人修改，请刷新页面后重试。"],
  "error.too_large": ["That is too large", "内容过大"],
  "error.too_large.help": ["Send less at a time, or have the limit of the proxy in front of the server raised.", "请分批提交，或请运维人员调高服务前端代理的大小限制。"],
  "error.invalid_request": ["The input was not accepted", "提交的内容有误"],
  "error.invalid_request.help": ["Check what you entered, then try again.", "请检查填写的内容后重试。"],
  "error.too_many_jobs": ["Too many jobs are unfinished", "未完成的任务太多"],
  "error.too_many_jobs.help": ["Wait for one to end, or stop one.", "请等待任务结束，或先停止一个。"],
  "error.headers_too_large": ["The request is too long", "请求过长"],
  "error.headers_too_large.help": ["Shorten the search, or clear this site's cookies.", "请缩短搜索内容，或清除本站的浏览器数据。"],
  "error.overloaded": ["The server is busy", "服务繁忙"],
  "error.overloaded.help": ["Try again in a moment.", "请稍后重试。"],
  "error.database_unavailable": ["The database is not available", "数据库暂时不可用"],
  "error.database_unavailable.help": ["Checks go on with the last lists. Try again in a moment.", "文本检测不受影响，仍使用最近的词库。请稍后重试。"],
  "error.job_failed": ["The job was broken off", "任务意外中断"],
  "error.job_failed.help": ["The server may be short of memory. Try again, with a smaller file if you can.", "可能是服务器内存不足。请重试，或换用较小的文件。"],

  "error.technical": ["Technical details", "技术详情"],
  "error.place": ["{place}: ", "{place}："],
  "error.line": ["line {line}", "第 {line} 行"],
  "error.item": ["item {item}", "第 {item} 项"],
  "error.leftOut": ["“{word}” is left out: {reason}; {remedy}.", "“{word}”已跳过：{reason}。建议：{remedy}。"],
  "error.ignored": ["“{word}” {reason}; {remedy}.", "“{word}”{reason}。建议：{remedy}。"],

  "cause.role-too-low": ["Sign in with a key whose role is at least {role}.", "请换用角色不低于“{role}”的密钥登录。"],
  "cause.body-too-large": ["At most {megabytes} MB can be sent at once. Split it into smaller parts.", "一次最多提交 {megabytes} MB，请拆分后分批提交。"],

  ...inputs,
  ...files,
  ...jobs,
};
