// Refusals, by the reply's code or cause.

export default {
  "error.0": ["The server cannot be reached", "无法连接服务"],
  "error.0.help": ["Check that it is running, then try again.", "请确认服务正在运行，然后重试。"],
  "error.401": ["That key was not accepted", "密钥无效"],
  "error.401.help": ["It may be mistyped, or it may have been revoked.", "密钥可能输入有误，或已被吊销。"],
  "error.403": ["This key may not do that", "权限不足"],
  "error.403.help": ["Sign in with a key that has a higher role.", "请换用权限更高的密钥登录。"],
  "error.503": ["The database is not available", "数据库暂时不可用"],
  "error.503.help": ["Checks go on with the last lists. Try again in a moment.", "文本检测不受影响，仍使用最近的词库。请稍后重试。"],
  "error.other": ["That did not work", "操作失败"],
  "error.404": ["Not found", "内容不存在或已被删除"],
  "error.409": ["This conflicts with what is there", "与现有内容冲突"],
  "error.413": ["That is too large", "内容过大"],
  "error.422": ["The input was not accepted", "提交的内容有误"],
};
